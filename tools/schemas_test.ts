import assert from "node:assert/strict";
import { basename } from "node:path";
import { readJson } from "../host/json.ts";
import { SCHEMA_FILES } from "./schemas.ts";

for (const { path, schema } of SCHEMA_FILES) {
  Deno.test(`schemas/${basename(path)} matches the code that reads the format`, () => {
    const fresh: unknown = JSON.parse(JSON.stringify(schema));
    assert.deepEqual(readJson(path), fresh, "It is stale. Run `./task schemas`.");
  });
}
