import assert from "node:assert/strict";
import { syntheticResults } from "../testing.ts";
import { resultsCsv, toCsv } from "./csv.ts";

Deno.test("CSV quotes separators, quotes and line breaks", () => {
  assert.equal(toCsv([["a,b", 'a"b', "a\nb", undefined, 0]]), '"a,b","a""b","a\nb",,0\r\n');
});

Deno.test("no text becomes a formula, and negative numbers stay numbers", () => {
  assert.equal(
    toCsv([["=1+1", "+1", "-1", "@a", " =1", "\ta", "a;=1", "a-b", -1.5]]),
    `'=1+1,'+1,'-1,'@a,' =1,"'\ta","a;'=1",a-b,-1.5\r\n`,
  );
});

Deno.test("a failed case keeps its row and has no figures", () => {
  const results = syntheticResults({ families: { a: ["dual"] }, images: ["x"], sigmas: [2] });
  Object.assign(results.timing[0]!, { status: "failed", reason: "lost", timeMs: undefined });
  const [head, quality, timing] = resultsCsv([results]).split("\r\n").map((row) => row.split(","));
  assert.equal(Number(quality![head!.indexOf("psnr_db")]), results.quality[0]!.psnr);
  assert.equal(timing!.length, head!.length);
  assert.deepEqual(timing!.slice(head!.indexOf("status")).filter(Boolean), ["failed", "lost"]);
});
