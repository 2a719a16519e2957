/**
 * How figures are written in the notes under a table.
 *
 * @module
 */
import type { Size } from "../../image/image.ts";

/** A share to two significant digits, such as `1.3%`. */
export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

/** A ratio to three significant digits, such as `1.25×`. */
export function times(ratio: number): string {
  return `${Number(ratio.toPrecision(3))}×`;
}

/** Such as `1920×1080`. */
export function sizeLabel({ width, height }: Size): string {
  return `${width}×${height}`;
}

/** Such as `a, b and c`. */
export function joined(items: readonly (string | number)[]): string {
  return new Intl.ListFormat("en-GB").format(items.map(String));
}
