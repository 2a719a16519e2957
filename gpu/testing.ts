import assert from "node:assert/strict";
import { DENO } from "../host/platform.ts";
import { type Border, borderIndex } from "../image/border.ts";
import { createImage, grey, type Image, type Size } from "../image/image.ts";
import { seededRandom } from "../support/random.ts";
import { Gpu } from "./device.ts";
import { prepare } from "./executor.ts";
import { INPUT, needsFade, OUTPUT, type Plan, textureOf } from "./plan.ts";
import { sourceTexelsPerTexel } from "./tap_shader.ts";
import { Workspace } from "./workspace.ts";

/** What GPU tests share. Without an adapter they fail; they are never skipped. */

/** The device that tests share. */
export const gpu: Gpu = await Gpu.open(DENO);

/**
 * The most that a bilinear weight is off on this adapter: one step of the 8 bits that hardware
 * keeps, or 0 where weights are floats. A tolerance adds a multiple of it, with the reason.
 */
export const WEIGHT_ERROR: number = Math.abs(await bilinearWeight(1 / 3) - 1 / 3) > 1e-5
  ? 2 ** -8
  : 0;

/**
 * For a few passes of taps on values from 0 to 1. One sample may be off by a weight's error on each
 * axis. The third is for further passes, which average the errors before them.
 */
export const TAP_TOLERANCE: number = 1e-4 + 3 * WEIGHT_ERROR;

/** The weight that the adapter gives a texel, in a sample taken this far towards it from the last. */
export async function bilinearWeight(offsetTexels: number): Promise<number> {
  const size = { width: 2, height: 1 };
  const format = "rgba32float";
  const taps = [{ source: INPUT, dx: offsetTexels, dy: 0, weight: 1 }];
  using workspace = await Workspace.open(gpu, { image: createImage(size, (x) => grey(x)), format });
  const program = await prepare(workspace, {
    ...size,
    format,
    passes: [{ kind: "taps", label: "weight", target: OUTPUT, taps }],
  });
  return (await program.render()).data[0]!;
}

/** Seeded noise in all four channels. */
export function noise(size: Size, seed = 1): Image {
  const random = seededRandom(seed);
  return createImage(size, () => [random(), random(), random(), random()]);
}

/** Asserts that no channel of any pixel differs by more than `tolerance`. */
export function assertSame(actual: Image, expected: Image, tolerance: number, what = ""): void {
  assert.deepEqual([actual.width, actual.height], [expected.width, expected.height]);
  const at = actual.data.findIndex((value, i) =>
    !(Math.abs(value - expected.data[i]!) <= tolerance)
  );
  const x = (at >> 2) % actual.width;
  const y = Math.floor((at >> 2) / actual.width);
  assert.ok(at < 0, `${what}: ${actual.data[at]} at (${x}, ${y}), not ${expected.data[at]}`);
}

/** Runs a plan of tap passes on the CPU in float64, with ideal sampling and no rounding. */
export function evaluateTaps(plan: Plan, input: Image): Image {
  const images = new Map([[INPUT, input]]);
  for (const pass of plan.passes) {
    if (pass.kind !== "taps") throw new Error(`pass "${pass.label}" is not a tap pass`);
    const { width, height } = textureOf(plan, pass.target);
    const data = new Float64Array(4 * width * height);
    for (const { source: name, dx, dy, weight } of pass.taps) {
      const source = images.get(name)!;
      const [stepX, stepY] = sourceTexelsPerTexel(plan, pass, name);
      const border = plan.border === "transparent" && !needsFade(plan, name)
        ? "clamp"
        : plan.border;
      const at = (x: number, y: number, c: number) =>
        x < 0 || y < 0 ? 0 : source.data[4 * (y * source.width + x) + c]!;
      const columns = footprints(width, source.width, stepX, dx, border, pass.cubic?.across);
      const rows = footprints(height, source.height, stepY, dy, border, pass.cubic?.down);
      for (let y = 0; y < height; y++) {
        for (const [row, rowShare] of rows[y]!) {
          for (let x = 0; x < width; x++) {
            for (const [column, columnShare] of columns[x]!) {
              const share = weight * rowShare * columnShare;
              for (let c = 0; c < 4; c++) {
                data[4 * (y * width + x) + c]! += share * at(column, row, c);
              }
            }
          }
        }
      }
    }
    images.set(pass.target, { width, height, data });
  }
  return images.get(OUTPUT)!;
}

/** For each target texel on one axis: the source texels under a tap, each with its share. */
function footprints(
  targetLength: number,
  sourceLength: number,
  step: number,
  offset: number,
  border?: Border,
  isCubic = false,
): [texel: number, share: number][][] {
  const shareAt = isCubic ? bSpline : (distance: number) => 1 - distance;
  return Array.from({ length: targetLength }, (_, index) => {
    const position = (index + 0.5) * step + offset - 0.5;
    const texels = (isCubic ? [-1, 0, 1, 2] : [0, 1]).map((n) => Math.floor(position) + n);
    return texels.map((texel) => [
      borderIndex(texel, sourceLength, border),
      shareAt(Math.abs(texel - position)),
    ]);
  });
}

function bSpline(distance: number): number {
  return ((2 - distance) ** 3 - 4 * Math.max(0, 1 - distance) ** 3) / 6;
}
