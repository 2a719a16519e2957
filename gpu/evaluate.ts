import { type Image, mirror } from "../image/image.ts";
import { INPUT, OUTPUT, type Plan, textureOf } from "./plan.ts";

/** Runs a plan of tap passes on the CPU in float64, with ideal bilinear sampling. */
export function evaluateTaps(plan: Plan, input: Image): Image {
  const images = new Map([[INPUT, input]]);
  for (const pass of plan.passes) {
    if (pass.kind !== "taps") throw new Error(`pass "${pass.label}" is not a tap pass`);
    const { width, height, scale } = textureOf(plan, pass.target);
    const data = new Float64Array(4 * width * height);
    for (const { source: name, dx, dy, weight } of pass.taps) {
      const source = images.get(name)!;
      const step = scale / textureOf(plan, name).scale;
      const columns = neighbours(width, source.width, step, dx);
      neighbours(height, source.height, step, dy).forEach(([top, bottom, down], y) => {
        const [above, below] = [4 * top * source.width, 4 * bottom * source.width];
        for (let x = 0; x < width; x++) {
          const [left, right, across] = columns[x]!;
          for (let c = 0; c < 4; c++) {
            const upper = (1 - across) * source.data[above + 4 * left + c]! +
              across * source.data[above + 4 * right + c]!;
            const lower = (1 - across) * source.data[below + 4 * left + c]! +
              across * source.data[below + 4 * right + c]!;
            data[4 * (y * width + x) + c]! += weight * ((1 - down) * upper + down * lower);
          }
        }
      });
    }
    images.set(pass.target, { width, height, data });
  }
  return images.get(OUTPUT)!;
}

/** For each target texel on one axis: the two source texels under a tap, and the second's share. */
function neighbours(
  targetLength: number,
  sourceLength: number,
  step: number,
  offset: number,
): [number, number, number][] {
  return Array.from({ length: targetLength }, (_, index) => {
    const position = (index + 0.5) * step + offset - 0.5;
    const first = Math.floor(position);
    return [mirror(first, sourceLength), mirror(first + 1, sourceLength), position - first];
  });
}
