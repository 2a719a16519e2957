import type { Kernel } from "../../image/kernel.ts";
import type { FullSizePass } from "../taps/full_size.ts";

type Taps = FullSizePass["taps"];

/**
 * The exact impulse response after each pass, with ideal bilinear sampling and nothing cropped.
 * It shares no code with the fitter, so that it can check it.
 */
export function responsesOf(passes: readonly FullSizePass[]): Kernel[] {
  const responses: Kernel[] = [];
  let response: Kernel = { radius: 0, weights: Float64Array.of(1) };
  for (const { taps } of passes) {
    response = afterPass(response, taps);
    responses.push(response);
  }
  return responses;
}

function afterPass(source: Kernel, taps: Taps): Kernel {
  const reach = Math.max(...taps.flatMap(([dx, dy]) => [Math.abs(dx), Math.abs(dy)]));
  const radius = source.radius + Math.ceil(reach);
  const side = 2 * radius + 1;
  const sourceSide = 2 * source.radius + 1;
  const margin = radius - source.radius;
  const weights = new Float64Array(side * side);
  for (const [dx, dy, weight] of taps) {
    // A tap at +d gathers from +d, so it moves light to −d.
    for (const [down, shareY] of texelsUnder(-dy)) {
      for (const [right, shareX] of texelsUnder(-dx)) {
        for (let y = 0; y < sourceSide; y++) {
          const row = (y + margin + down) * side + margin + right;
          for (let x = 0; x < sourceSide; x++) {
            weights[row + x]! += weight * shareX * shareY * source.weights[y * sourceSide + x]!;
          }
        }
      }
    }
  }
  return { radius, weights };
}

/** The one or two whole offsets that a linear sample mixes, each with its share. */
function texelsUnder(offset: number): [offset: number, share: number][] {
  const first = Math.floor(offset);
  const fraction = offset - first;
  return fraction === 0 ? [[first, 1]] : [[first, 1 - fraction], [first + 1, fraction]];
}
