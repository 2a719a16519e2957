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

Deno.test("the columns that have been released keep their positions", () => {
  const released = "adapter,software,commit,date,kind,filter,family,image,width,height,sigma," +
    "format,truncate,linear,shape,status,reason,psnr_db,ssim,max_error,time_ms,time_low_ms," +
    "time_high_ms,timer,passes,samples_per_pixel,texels_written,invocations,own_shape_psnr_db," +
    "measured_sigma,centroid_shift_x,centroid_shift_y,gain,border_error,anisotropy,epsilon," +
    "epsilon0,flicker,popping,banding,alpha_leak,nan_footprint,color_drift,interior_psnr_db," +
    "ceiling_psnr_db,bytes_read,bytes_written,sigmaY,border,intermediate";
  assert.equal(resultsCsv([]).slice(0, released.length), released);
});

Deno.test("one frame's time has empty bounds, and unknown formats are not none", () => {
  const results = syntheticResults({ families: { a: ["a", "b", "c"] }, images: [], sigmas: [2] });
  const [one, several] = results.timing;
  one!.timeMs = { median: 2, low: 2, high: 2, samples: [2] };
  one!.intermediateFormats = [];
  several!.timeMs = { median: 2, low: 1, high: 3, samples: [1, 2, 3] };
  several!.intermediateFormats = ["rgba32float"];
  const [head, ...rows] = resultsCsv([results]).trim().split("\r\n").map((row) => row.split(","));
  const names = ["time_ms", "time_low_ms", "time_high_ms", "time_samples", "intermediate_formats"];
  const cells = rows.map((row) => names.map((name) => row[head!.indexOf(name)]));
  assert.deepEqual(cells[0], ["2", "", "", "1", "none"]);
  assert.deepEqual(cells[1], ["2", "1", "3", "3", "rgba32float"]);
  assert.equal(cells[2]!.at(-1), "");
});
