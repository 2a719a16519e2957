import assert from "node:assert/strict";
import { join } from "node:path";
import { writeImage } from "../../host/images/write.ts";
import { createImage, grey } from "../../image/image.ts";
import { blurbench, inFolder, refuses } from "../testing.ts";

const withPixel = (value: number) =>
  createImage({ width: 16, height: 16 }, (x, y) => grey(x === 8 && y === 8 ? value : 0.5));

inFolder("apply leaves the output file alone when pixels are NaN", async (folder) => {
  Deno.writeTextFileSync(join(folder, "out.png"), "kept");
  Deno.writeTextFileSync(
    join(folder, "root.wgsl"),
    `@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
      return vec4f(sqrt(uv.x - 2.0));
    }`,
  );
  const { code, stderr } = await blurbench(
    folder,
    "apply chelsea out.png --size 16x16 --plugin root.wgsl --filter root --sigma 1",
  );
  assert.match(stderr, /256 of 256 output pixels are NaN or infinite. "root" made them/);
  assert.equal(code, 3);
  writeImage(join(folder, "in.pfm"), withPixel(NaN));
  await refuses(folder, "apply in.pfm out.png --filter reference --sigma 1", /from 1 in "in.pfm"/);
  assert.equal(Deno.readTextFileSync(join(folder, "out.png")), "kept");
});

inFolder("apply says what the texture and the file clip", async (folder) => {
  writeImage(join(folder, "in.pfm"), withPixel(1e6));
  const { code, stderr } = await blurbench(folder, "apply in.pfm out.png --filter dual --sigma 2");
  assert.match(stderr, /rgba16float cannot hold light above 65,504[^]*A PNG cannot hold light/);
  assert.equal(code, 0);
});
