import assert from "node:assert/strict";
import { assertReads, joined, opaque, read, sample } from "../testing.ts";

Deno.test("PPM and PGM are read plain and raw, with any maximum up to 16 bits", async () => {
  assert.deepEqual(await read(sample("capture.ppm")), await read(sample("capture.png")));
  await assertReads(
    joined("P3\n# a note\n1 1 # more\n1023\n0 7\n 1023\n"),
    opaque([0, 7, 1023], 1023),
  );
  await assertReads(joined("P2 1 1 15 3\n"), opaque([3, 3, 3], 15));
  await assertReads(
    joined("P6 1 1 65535\n", [1, 2, 0, 3, 255, 255]),
    opaque([258, 3, 65535], 65535),
  );
  await assertReads(joined("P5 1 1 256\n", [1, 0]), [1, 1, 1, 1]);
});

Deno.test("raw pixels that look like white space or a comment are pixels", async () => {
  for (const lineBreak of ["\n", "\r", "\r\n"]) {
    await assertReads(joined("P6 1 1 255", lineBreak, "\n #"), opaque([10, 32, 35], 255));
  }
});

Deno.test("a PPM with a value that cannot be is refused", async () => {
  await assert.rejects(read(joined("P2 1 1 15 16\n")), /16, above its maximum of 15/);
  await assert.rejects(read(joined("P2 1 1 15 -1\n")), /where a number should be/);
  await assert.rejects(read(joined("P2 1 1 0 0\n")), /maximum value is 0/);
});
