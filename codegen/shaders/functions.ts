/**
 * The cubic read and the rounding, which baked and dynamic shaders share.
 *
 * @module
 */
import type { CubicAxes } from "../../gpu/plan.ts";
import { roundingMasks } from "../../gpu/self_rounding.ts";
import type { Format } from "../../image/formats.ts";
import { comment } from "./comment.ts";
import type { Language } from "./language.ts";

/** One bilinear read, as expressions. */
interface Read {
  weight: string;
  /** Its texture coordinates. */
  place: string;
}

/** Defines the function that {@linkcode cubicSample} calls. */
export function cubicFunction(language: Language): string[] {
  return [
    ...comment(
      "A cubic B-spline of four texels along one axis, as two bilinear reads (Sigg and Hadwiger " +
        "2005): the first one's coordinate, the second one's, and the second one's weight.",
    ),
    ...language.cubicReads,
  ];
}

/**
 * The reads that make up a cubic sample at the variable `uv`, and what they need declared. `suffix`
 * ends the declared names.
 */
export function cubicSample(
  language: Language,
  axes: CubicAxes,
  { uv, texel, suffix = "" }: { uv: string; texel: string; suffix?: string },
): { declarations: string[]; reads: Read[] } {
  const declarations: string[] = [];
  function readsAlong(axis: keyof CubicAxes, component: string): Read[] {
    const place = `${uv}.${component}`;
    if (!axes[axis]) return [{ weight: "1.0", place }];
    const name = axis + suffix;
    declarations.push(language.constant(name, `cubicReads(${place}, ${texel}.${component})`, 3));
    return [
      { weight: `(1.0 - ${name}.z)`, place: `${name}.x` },
      { weight: `${name}.z`, place: `${name}.y` },
    ];
  }

  const columns = readsAlong("across", "x");
  const reads = readsAlong("down", "y").flatMap((row) =>
    columns.map((column) => ({
      weight: `${column.weight} * ${row.weight}`,
      place: `${language.vector(2)}(${column.place}, ${row.place})`,
    }))
  );
  return { declarations, reads };
}

/** Defines the function that {@linkcode roundingStatement} calls. */
export function roundingFunction(language: Language, format: Format): string[] {
  const { half, mask } = roundingMasks(format);
  const listed = (values: number[]): string =>
    values.map((value) => `0x${value.toString(16)}u`).join(", ");
  return [
    ...comment(
      `The nearest value that ${format} holds. Some GPUs truncate what they store, which would ` +
        "darken every pass.",
    ),
    ...language.rounding(`nearest_${format}`, listed(half), listed(mask)),
  ];
}

/** The statement that rounds `sum` to a small float format. */
export function roundingStatement(format: Format): string {
  return `sum = nearest_${format}(sum);`;
}
