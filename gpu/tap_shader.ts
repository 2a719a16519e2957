import { extent, mean } from "simple-statistics";
import {
  type Binding,
  type FragmentPass,
  needsFade,
  type Plan,
  sourcesOf,
  type TapPass,
  textureOf,
} from "./plan.ts";

/** Beyond this many taps a shader loops over a table, since unrolled it compiles for many seconds. */
const MAX_UNROLLED_TAPS = 400;

/** A number as a float32 literal that WGSL, GLSL and HLSL all read. */
export function floatLiteral(value: number): string {
  const single = Math.fround(value);
  const digits = [6, 7, 8].find((n) => Math.fround(Number(single.toPrecision(n))) === single) ?? 9;
  const text = String(Number(single.toPrecision(digits)));
  return /[.e]/.test(text) ? text : `${text}.0`;
}

/** Source texels per target texel, across and down. */
export function stepOf(plan: Plan, pass: TapPass, source: string): [number, number] {
  const to = textureOf(plan, pass.target);
  const from = textureOf(plan, source);
  return [to.scale / from.scale, (to.scaleY ?? to.scale) / (from.scaleY ?? from.scale)];
}

/** A clamped sample, times the share of its four texels that are inside the texture. */
const FADED = `
fn faded(source: texture_2d<f32>, uv: vec2f) -> vec4f {
  let inside = saturate(min(uv, 1.0 - uv) * vec2f(textureDimensions(source)) + 0.5);
  return inside.x * inside.y * textureSampleLevel(source, bilinear, uv, 0.0);
}`;

/**
 * A tap pass as a fragment pass, with the table that it needs if it loops. Offsets and weights are
 * baked in; sizes are not, so one pipeline serves every level of a pyramid and every image. With
 * `tabled` nothing is baked in, and one pipeline serves every pass with as many sources.
 */
export function lowerTapPass(
  plan: Plan,
  pass: TapPass,
  tableName: string,
  tabled = false,
): { pass: FragmentPass; table?: Float32Array } {
  const bindings: Record<string, Binding> = { bilinear: { sampler: "linear" } };
  const sizes: Record<string, number> = {};
  const ends: Record<string, number> = {};
  const looped = tabled || pass.taps.length > MAX_UNROLLED_TAPS;
  const table: number[] = [];
  const lines = sourcesOf(pass.taps).flatMap((source, n) => {
    const { width, height } = textureOf(plan, source);
    const [stepX, stepY] = stepOf(plan, pass, source);
    // Where a level begins depends on the image's size, so the middle of the taps is not baked in.
    const own = pass.taps.filter((tap) => tap.source === source);
    const [middleX, middleY] = (["dx", "dy"] as const).map((axis) =>
      Number(mean(extent(own.map((tap) => tap[axis]))).toFixed(9))
    ) as [number, number];
    // Reading a start of 0 would make a copy a tenth slower on lavapipe.
    const hasStart = tabled || middleX !== 0 || middleY !== 0;
    const from = (middle: number, offset: number): number => Number((offset - middle).toFixed(9));
    const taps = own.map(({ dx, dy, weight }) => ({
      dx: from(middleX, dx),
      dy: from(middleY, dy),
      weight,
    }));
    bindings[`source${n}`] = { texture: source };
    Object.assign(sizes, {
      [`texelX${n}`]: 1 / width,
      [`texelY${n}`]: 1 / height,
      [`stepX${n}`]: stepX / width,
      [`stepY${n}`]: stepY / height,
      ...hasStart && { [`startX${n}`]: middleX / width, [`startY${n}`]: middleY / height },
    });
    const start = hasStart ? ` + vec2f(sizes.startX${n}, sizes.startY${n})` : "";
    const sample = (offset?: string): string => {
      const uv = offset ? `uv${n} + ${offset} * texel${n}` : `uv${n}`;
      return needsFade(plan, source)
        ? `faded(source${n}, ${uv})`
        : `textureSampleLevel(source${n}, bilinear, ${uv}, 0.0)`;
    };
    if (looped) {
      for (const { dx, dy, weight } of taps) table.push(dx, dy, weight, 0);
      ends[`end${n}`] = table.length / 4;
    }
    return [
      `let texel${n} = vec2f(sizes.texelX${n}, sizes.texelY${n});`,
      `let uv${n} = position.xy * vec2f(sizes.stepX${n}, sizes.stepY${n})${start};`,
      ...looped
        ? [
          `for (var i = ${n > 0 ? `sizes.end${n - 1}` : 0}; i < sizes.end${n}; i++) {`,
          `  sum += taps[i].z * ${sample("taps[i].xy")};`,
          "}",
        ]
        : taps.map(({ dx, dy, weight }) => {
          const offset = `vec2f(${floatLiteral(dx)}, ${floatLiteral(dy)})`;
          return `sum += ${floatLiteral(weight)} * ${sample(dx || dy ? offset : undefined)};`;
        }),
    ];
  });
  bindings.sizes = { uniform: { ...looped && { i32: ends }, f32: sizes } };
  if (looped) bindings.taps = { buffer: tableName, element: "vec4f" };
  const code = `@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  var sum = vec4f();
  ${lines.join("\n  ")}
  return sum;
}${plan.border === "transparent" ? FADED : ""}`;
  return {
    pass: { kind: "fragment", label: pass.label, targets: [pass.target], code, bindings },
    table: looped ? Float32Array.from(table) : undefined,
  };
}
