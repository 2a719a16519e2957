import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import * as fc from "fast-check";
import { z } from "zod";
import { readJson, writeJson } from "../host/json.ts";
import { parseStored } from "./json.ts";
import { tempFolder } from "./testing.ts";

function read(bytes: Uint8Array | string): unknown {
  using folder = tempFolder();
  const path = join(folder.path, "a.json");
  Deno.writeFileSync(path, Buffer.from(bytes as string));
  return readJson(path);
}

Deno.test("marks, UTF-16, CRLF, comments and trailing commas change nothing", () => {
  const text = '// σ\r\n{ "a": ["http://é/*",], /* b */ "b": 1e2, }\r\n';
  for (const marked of [text, `\ufeff${text}`]) {
    const wide = () => Buffer.from(marked, "utf16le");
    for (const bytes of [marked, wide(), wide().swap16()]) {
      assert.deepEqual(read(bytes), { a: ["http://é/*"], b: 100 });
    }
  }
});

Deno.test("what cannot be read for certain is refused, with its line", () => {
  assert.throws(() => read(Buffer.from('{\n"a": "é"}', "latin1")), /line 2 is not UTF-8/);
  assert.throws(() => read('{\n "a": 1\n "b": 2}'), /line 3, column 2: comma expected/);
  assert.throws(() => read('{"a": 1,\n"a": 2}'), /line 2.*"a" is given twice/);
  assert.throws(() => read('{"a": [1, 2'), /the end of the file/);
  assert.throws(() => read("[".repeat(1e5)), /not valid JSON/);
});

Deno.test("a mistyped key gets a suggestion, at any depth", () => {
  const schema = z.strictObject({ gate: z.strictObject({ minPsnr: z.number() }) });
  const parse = (value: unknown) =>
    parseStored(value, schema, { path: "a", kind: "b", version: 1 });
  assert.throws(() => parse({ gate: { minpsnr: 1 } }), /at gate: .*Did you mean "minPsnr"\?$/);
  assert.throws(() => parse({ elephant: 1 }), /unknown key "elephant". The keys are gate\.$/);
});

Deno.test("whatever is written is read back", () => {
  using folder = tempFolder();
  const path = join(folder.path, "a.json");
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
      fc.pre(!JSON.stringify(value).includes('"__proto__"'));
      writeJson(path, value);
      assert.deepEqual(readJson(path), JSON.parse(JSON.stringify(value)));
    }),
    { seed: 1, numRuns: 150 },
  );
});
