import assert from "node:assert/strict";
import { join } from "node:path";
import { namesIn, writeAtomically } from "../../host/files.ts";
import { tempFolder } from "../../support/testing.ts";
import { removeLastOutputs } from "./last_outputs.ts";

Deno.test("files of a comparison's names that blurbench did not write are kept", () => {
  using folder = tempFolder();
  const theirs = {
    "comparison.html": "<!DOCTYPE html><title>Ours</title>",
    "comparison.json": `{ "passed": true }`,
    "junit.xml": `<?xml version="1.0"?>\n<testsuites name="unit">`,
    "summary.md": "## Notes on blurbench",
  };
  for (const [name, text] of Object.entries(theirs)) writeAtomically(join(folder.path, name), text);
  removeLastOutputs({ out: folder.path });
  assert.deepEqual(namesIn(folder.path).toSorted(), Object.keys(theirs));
});
