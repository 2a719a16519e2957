import assert from "node:assert/strict";
import { asUploaded, type Format } from "../../image/formats.ts";
import type { Image } from "../../image/image.ts";
import { type Rounding, ROUNDINGS } from "../../image/rounding.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { prepare } from "../executor.ts";
import { type ComputePass, type FragmentPass, INPUT, OUTPUT, type Plan } from "../plan.ts";
import { gpu } from "../testing.ts";
import { Workspace } from "../workspace.ts";
import { measureRounding } from "./probe.ts";
import { withRounding } from "./with_rounding.ts";

const SIZE = { width: 64, height: 8 };
const HALF = { ...SIZE, format: "rgba16float" } as const;
const MAX = 65504;

/** Ties, subnormals, the edge of overflow, and seeded values of every size, each with both signs. */
function awkwardValues(): Float32Array {
  const random = seededRandom(7);
  const edges = [0, 1, 1 + 2 ** -11, 1 + 3 * 2 ** -11, 2 - 2 ** -12, 2 ** -14 - 2 ** -26, 2 ** -24]
    .concat(
      2 ** -25,
      1.5 * 2 ** -25,
      1.5 * 2 ** -24,
      1e-30,
      MAX,
      65519,
      65520,
      1e38,
      Infinity,
      NaN,
    );
  const sizes = range(2 * SIZE.width * SIZE.height).map((at) =>
    edges[at] ?? 2 ** (44 * random() - 27)
  );
  return Float32Array.from([...sizes, ...sizes.map((size) => -size)]);
}
const VALUES = awkwardValues();

/** By `Float16Array`: the nearest value, or the one before it if that lies further from zero. */
function toHalf(value: number, rounding: Rounding): number {
  const half = Float16Array.of(value);
  if (rounding === "truncate" && Math.abs(half[0]!) > Math.abs(value)) {
    new Uint16Array(half.buffer)[0]!--;
  }
  return half[0]!;
}

/** By a search of every value that a packed float holds. */
function toPacked(value: number, bits: number, rounding: Rounding): number {
  if (Number.isNaN(value) || value === Infinity) return value;
  const held = range(31 << bits).map((code) => {
    const exponent = code >> bits;
    const fraction = code / 2 ** bits - exponent;
    return exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  });
  const code = Math.max(0, held.findLastIndex((each) => each <= value));
  const below = held[code]!;
  const above = held[code + 1] ?? below;
  const middle = (below + above) / 2;
  const goesUp = value > middle || (value === middle && code % 2 === 1);
  return rounding === "nearest" && goesUp ? above : below;
}

/** Runs passes that may read `VALUES` from a buffer. */
async function render(
  parts: Pick<Plan, "passes" | "textures">,
  rounding?: Rounding,
  format: Format = "rgba16float",
  image: Image | typeof SIZE = SIZE,
): Promise<number[]> {
  const plan = { ...SIZE, format, buffers: { values: { data: VALUES } }, ...parts };
  using workspace = await Workspace.open(gpu, { image, format });
  const program = await prepare(workspace, withRounding(plan, rounding));
  return [...(await program.render()).data];
}

/** Zeros of either sign are alike. */
function assertValues(actual: number[], expected: ArrayLike<number>, what: string): void {
  const at = actual.findIndex((value, i) => !Object.is(value + 0, expected[i]! + 0));
  assert.ok(at < 0, `${what}: ${VALUES[at]} gave ${actual[at]}, not ${expected[at]}`);
}

const values = { buffer: "values", element: "vec4f" };
const VALUE_HERE = `values[u32(at.y) * ${SIZE.width}u + u32(at.x)]`;
const drawValues: FragmentPass = {
  kind: "fragment",
  label: "draw",
  targets: [OUTPUT],
  bindings: { values },
  samples: 1,
  code: `@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f {
    return ${VALUE_HERE};
  }`,
};

function copyOf(name: string): FragmentPass {
  const code = drawValues.code.replace(VALUE_HERE, "textureLoad(image, vec2i(at.xy), 0)");
  return { ...drawValues, code, bindings: { image: { texture: name } } };
}

Deno.test("a draw stores float16 as Float16Array does, or as the next value towards zero", async () => {
  for (const rounding of ROUNDINGS) {
    const expected = VALUES.map((value) => toHalf(value, rounding));
    assertValues(await render({ passes: [drawValues] }, rounding), expected, rounding);
  }
});

Deno.test("rg11b10ufloat is rounded by each channel's bits, saturates, and has no negatives", async () => {
  for (const rounding of ROUNDINGS) {
    const expected = VALUES.map((value, at) =>
      at % 4 === 3 ? 1 : toPacked(value, at % 4 === 2 ? 5 : 6, rounding)
    );
    const output = await render({ passes: [drawValues] }, rounding, "rg11b10ufloat");
    assertValues(output, expected, rounding);
  }
});

Deno.test("compute passes that declare their own bindings and each write half are rounded", async () => {
  const storeRows = (parity: number): ComputePass => ({
    kind: "compute",
    label: "store",
    workgroups: [SIZE.width, SIZE.height],
    workgroupSize: [1, 1],
    declaresBindings: true,
    samples: 1,
    bindings: { values, result: { storageTexture: OUTPUT } },
    code: `@group(0) @binding(0) var<storage> values: array<vec4f>;
      @group(0) @binding(1) var result: texture_storage_2d< rgba16float, write>;
      @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) at: vec3u) {
        if (at.y % 2u == ${parity}u) { textureStore(result, at.xy, ${VALUE_HERE}); }
      }`,
  });
  for (const rounding of ROUNDINGS) {
    const output = await render({ passes: [storeRows(0), storeRows(1)] }, rounding);
    assertValues(output, VALUES.map((value) => toHalf(value, rounding)), rounding);
  }
});

Deno.test("each of four targets is rounded, though four in float32 exceed WebGPU's limit", async () => {
  const targets = ["a", "b", "c", "d"];
  const textures = Object.fromEntries(targets.map((name) => [name, HALF]));
  const code = `struct Targets { ${targets.map((name, n) => `@location(${n}) ${name}: vec4f`)} }
    @fragment fn main(@builtin(position) at: vec4f) -> Targets {
      let value = ${VALUE_HERE};
      return Targets(value, 2.0 * value, 0.25 * value, 0.125 * value);
    }`;
  for (const [name, gain] of [["a", 1], ["d", 0.125]] as const) {
    for (const rounding of ROUNDINGS) {
      const passes = [{ ...drawValues, code, targets }, copyOf(name)];
      const expected = VALUES.map((value) => toHalf(gain * value, rounding));
      assertValues(await render({ textures, passes }, rounding), expected, rounding);
    }
  }
});

const random = seededRandom(3);
/** Eight bits each, so that a product or a sum of two is exact in float32 but not in float16. */
const IMAGE = asUploaded(
  { ...SIZE, data: VALUES.map(() => Math.floor(256 * random()) / 256) },
  "rgba16float",
);

Deno.test("a tap pass is rounded, and without the setting goes as the probe says", async () => {
  const weight = 171 / 256;
  const taps = [{ source: INPUT, dx: 0, dy: 0, weight }];
  const passes = [{ kind: "taps" as const, label: "dim", target: OUTPUT, taps }];
  const own = await measureRounding(gpu);
  assert.ok(own);
  for (const rounding of [...ROUNDINGS, undefined]) {
    const expected = IMAGE.data.map((value) => toHalf(weight * value, rounding ?? own));
    assertValues(await render({ passes }, rounding, "rgba16float", IMAGE), expected, `${rounding}`);
  }
});

const over = { srcFactor: "one", dstFactor: "one-minus-src-alpha" } as const;
const blendInput = { ...copyOf(INPUT), blend: { color: over, alpha: over } };

Deno.test("a blend is rounded once, and keeps the texels that it discards", async () => {
  const code = blendInput.code.replace("return", "if (at.y < 1.0) { discard; } return");
  const passes = [copyOf(INPUT), { ...blendInput, code }];
  for (const rounding of ROUNDINGS) {
    const expected = IMAGE.data.map((value, at) =>
      at < 4 * SIZE.width ? value : toHalf(value + value * (1 - IMAGE.data[at | 3]!), rounding)
    );
    assertValues(await render({ passes }, rounding, "rgba16float", IMAGE), expected, rounding);
  }
});

Deno.test("what cannot be rounded is refused with the reason, and float32 is left alone", () => {
  const refuses = (parts: Partial<Plan>, message: RegExp) =>
    assert.throws(
      () => withRounding({ ...HALF, passes: [], ...parts }, "nearest"),
      { name: "UnsupportedError", message },
    );
  refuses({ external: (image) => Promise.resolve(image) }, /a command/);
  const sprites = { ...blendInput, vertex: { code: "", count: 600 } };
  refuses({ passes: [drawValues, sprites] }, /may overlap/);
  const lighten = { ...blendInput, blend: { color: { operation: "max" as const }, alpha: over } };
  refuses({ passes: [drawValues, lighten] }, /by max/);

  const float32 = { ...SIZE, format: "rgba32float" as const, passes: [drawValues] };
  assert.deepEqual(withRounding(float32, "truncate").passes, float32.passes);
});
