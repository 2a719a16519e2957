/**
 * What a uniform may be for. Its type says which roles it can have, and its name only says which to
 * try first.
 *
 * @module
 */
import { sum } from "simple-statistics";
import type { Expression } from "../../plugins/pipeline/expression.ts";
import type { UniformValue } from "../../plugins/pipeline/file.ts";
import type { Uniform } from "../../plugins/pipeline/reflect.ts";
import { range, unique } from "../../support/numbers.ts";

/** The way that a pass blurs. */
export type Axis = "x" | "y" | "both";

/** What a role's value depends on. */
export interface PassContext {
  axis: Axis;
  /** Arithmetic for the blur's size in pixels. */
  size: string;
  /** Arithmetic for a step's length in pixels: the size, or 1 where a number of its own holds that. */
  step: string;
}

/** One thing that a uniform may hold. */
export interface Role {
  /** What it is, for people. */
  meaning: string;
  value(context: PassContext): UniformValue;
  /** The names that suggest it. */
  names?: RegExp;
  /** How it takes the blur's size: as a number of its own, as a step's length, or as a share of the frame. */
  sizing?: "number" | "step" | "uv";
  /** What to say where running cannot show that the engine gives this very value. */
  doubt?: string;
  /** Whether it is a value that does no harm, where the purpose is not known. */
  isConstant?: boolean;
}

/** A role, with how unlikely it is for one uniform. The likeliest costs 0. */
export interface RankedRole extends Role {
  cost: number;
}

/** The cost of each place further down a list of roles. */
const COST_PER_RANK = 0.2;
/** The cost of a role that a name does not suggest, where it suggests another. */
const COST_AGAINST_NAME = 2;

const TEXEL = /texel|pixel|px|inv|rcp|recip/i;
const RESOLUTION = /res(?!h)|size|dim|viewport|screen/i;
const SIGMA = /sigma|deviation/i;
const TAP_COUNT = /radius|size|kernel|support|samples|taps|steps|count/i;
/** Names for a blur's size, from the surest to the least sure. */
const SIZE_NAMES = [
  SIGMA,
  /radius/i,
  /blur|strength|spread|offset|dist/i,
  /scale|amount|step|size|kernel|iteration|lod|level/i,
];
const GUESSED_WEIGHTS = "holds Gaussian weights of init's own: put in your engine's";

function along(axis: Axis, x: UniformValue, y: UniformValue): UniformValue[] {
  return [axis === "y" ? 0 : x, axis === "x" ? 0 : y];
}

function constant(value: UniformValue, names?: RegExp): Role {
  return { meaning: JSON.stringify(value), value: () => value, names, isConstant: true };
}

function fixed(meaning: string, value: UniformValue, names?: RegExp): Role {
  return { meaning, value: () => value, names };
}

const SIZE: Role = { meaning: "the blur's size", value: ({ size }) => size, sizing: "number" };
const TAPS: Role = {
  meaning: "a reach of three times the size",
  value: ({ size }) => `ceil(3 * ${size})`,
  doubt: "is taken to be three times the size",
};

const SWITCHES: Role[] = [
  {
    meaning: "1 across and 0 down",
    value: ({ axis }) => axis === "y" ? 0 : 1,
    names: /horiz|dir.*x$/i,
  },
  {
    meaning: "0 across and 1 down",
    value: ({ axis }) => axis === "x" ? 0 : 1,
    names: /vert|dir|axis|pass$/i,
  },
];

const SIDES: Role[] = [
  fixed("a texel's width", "1 / width", /(texel|pixel|inv|rcp).*(w|width|x)$/i),
  fixed("a texel's height", "1 / height", /(texel|pixel|inv|rcp).*(h|height|y)$/i),
  fixed("the width", "width", /width$|(res|size).*x$/i),
  fixed("the height", "height", /height$|(res|size).*y$/i),
];

const NUMBERS: Role[] = [
  constant(1, /opacity|alpha|gain|intensity|bright|contrast|satur|exposure|gamma|weight|mix/i),
  constant(0, /time|frame|seed|noise|dither|thresh|vibran|bias|flip/i),
  ...SIDES,
  ...SWITCHES,
];

const STEP: Role = {
  meaning: "a step in texture coordinates",
  value: ({ axis, step }) => `${step} / ${axis === "y" ? "height" : "width"}`,
  names: /^[hv]$|step|delta|strength|offset|blur/i,
  sizing: "step",
};

const FLOATS: Role[] = [
  ...NUMBERS,
  STEP,
  {
    meaning: "the side that it blurs along",
    value: ({ axis }) => axis === "y" ? "height" : "width",
    names: /resolution/i,
  },
  fixed("the aspect ratio", "width / height", /aspect/i),
  {
    meaning: "the blur's size in texture coordinates",
    value: ({ size }) => `${size} / imageWidth`,
    sizing: "uv",
    doubt: "is in texture coordinates, so the blur is round only in a square frame",
  },
];

const PAIR_STEPS: Role[] = [
  {
    meaning: "a step in texture coordinates",
    value: ({ axis, step }) => along(axis, `${step} / width`, `${step} / height`),
    names: /step|offset|delta|incr|dir|axis|radius|blur|strength/i,
    sizing: "step",
  },
  {
    meaning: "a step in pixels",
    value: ({ axis, step }) => along(axis, Number(step) || step, Number(step) || step),
    names: /step|offset|delta|dir|axis|radius|blur|strength/i,
    sizing: "step",
  },
];

const PAIRS: Role[] = [
  fixed("half a texel", ["0.5 / width", "0.5 / height"], /half/i),
  fixed("a texel's size", ["1 / width", "1 / height"], TEXEL),
  fixed("the resolution", ["width", "height"], RESOLUTION),
  fixed("the target's size", ["targetWidth", "targetHeight"], RESOLUTION),
  ...PAIR_STEPS,
  constant([1, 1], /scale/i),
  constant([0, 0], /origin|translat|offset|min|pos/i),
];

/** A 2D scale and shift, as the columns of a square matrix. */
function affine(side: number, [x, y]: readonly Expression[], shift: number): UniformValue {
  const diagonal = [x!, y!, 1, 1];
  const entryAt = (column: number, row: number): Expression => {
    if (row === column) return diagonal[row]!;
    return column === side - 1 && row < 2 ? shift : 0;
  };
  return range(side).map((column) => range(side).map((row) => entryAt(column, row)));
}

function matrixRoles({ slots }: Uniform): Role[] {
  const side = Math.sqrt(slots.length);
  if (!Number.isInteger(side)) return [constant(slots.map(() => 0))];
  const identity = fixed("the identity", "identity");
  if (side === 2) return [identity];
  return [
    identity,
    fixed("from pixels to clip space", affine(side, ["2 / targetWidth", "2 / targetHeight"], -1)),
    fixed("from pixels to UV", affine(side, ["1 / targetWidth", "1 / targetHeight"], 0)),
    fixed("from the unit square to clip space", affine(side, [2, 2], -1)),
  ];
}

const TRIPLES: Role[] = [
  constant([1, 1, 1], /colou?r|tint/i),
  fixed("the resolution", ["width", "height", 1], RESOLUTION),
  constant([0, 0, 0]),
];

const QUADS: Role[] = [
  fixed(
    "the target's size and a texel of it",
    ["targetWidth", "targetHeight", "1 / targetWidth", "1 / targetHeight"],
    /(out|target|dest).*size/i,
  ),
  fixed("a texel and the size", ["1 / width", "1 / height", "width", "height"], /texel/i),
  fixed("the size and a texel", ["width", "height", "1 / width", "1 / height"], /size|res|pixel/i),
  fixed(
    "a texel and half of one",
    ["1 / width", "1 / height", "0.5 / width", "0.5 / height"],
    /texel/i,
  ),
  fixed("the target's rectangle", [0, 0, "targetWidth", "targetHeight"], /frame|viewport|rect/i),
  fixed("the target's size", ["targetWidth", "targetHeight", 1, 1], /out|target/i),
  fixed("the whole texture", [0, 0, 1, 1], /clamp|bounds|rect|region|viewport/i),
  constant([1, 1, 1, 1], /colou?r|tint/i),
  constant([1, 1, 0, 0], /_st$|scale|transform/i),
  constant([0, 0, 0, 0]),
  {
    meaning: "a step in texture coordinates",
    value: ({ axis, step }) => [...along(axis, `${step} / width`, `${step} / height`), 0, 0],
    names: /step|offset|dir/i,
    sizing: "step",
  },
];

/** Weights at some distances, of a Gaussian that ends near 3σ. `total` sums them as the shader does. */
function gaussianWeights(distances: number[], total: (weights: number[]) => number): number[] {
  const sigma = (Math.max(...distances.map(Math.abs)) + 0.5) / 3;
  const weights = distances.map((distance) => Math.exp(-0.5 * (distance / sigma) ** 2));
  return weights.map((weight) => Number((weight / total(weights)).toPrecision(6)));
}

function tableRoles({ elementLength, slots }: Uniform): Role[] {
  const isPairs = elementLength === 2;
  const indices = range(isPairs ? slots.length / 2 : slots.length);
  const centred = indices.map((index) => index - (indices.length - 1) / 2);
  const oneSide = gaussianWeights(indices, (weights) => 2 * sum(weights) - weights[0]!);
  const weights = (meaning: string, value: UniformValue): Role => ({
    ...fixed(meaning, value, /weight|kernel|coef/i),
    doubt: GUESSED_WEIGHTS,
  });
  const offsets = (value: UniformValue): Role => ({
    ...fixed("the taps' offsets", value, /offset/i),
    doubt: "holds one offset for each pixel: put in your engine's",
  });
  if (!isPairs) {
    return [
      weights("the weights of one side", oneSide),
      weights("the weights", gaussianWeights(centred, sum)),
      offsets(indices),
      offsets(centred),
    ];
  }
  const steps = (distances: number[]): Role => ({
    ...offsets([]),
    value: ({ axis, step }) =>
      distances.map((n) => along(axis, `${n} * ${step} / width`, `${n} * ${step} / height`)),
    sizing: "step",
  });
  const pairs = indices.map((index) => [index, oneSide[index]!]);
  return [weights("offsets and weights", pairs), steps(centred), steps(indices)];
}

/** Whether a uniform holds only whole numbers. */
export function isInteger({ slots }: Uniform): boolean {
  return !slots[0]!.scalar.startsWith("f");
}

/** The number whose name most suggests the blur's size, if any does. */
function likeliestSize(uniforms: readonly Uniform[]): Uniform | undefined {
  const numbers = uniforms.filter(({ name, slots }) =>
    slots.length === 1 && ![...SIDES, ...SWITCHES].some(({ names }) => names!.test(name))
  );
  return SIZE_NAMES.flatMap((names) => numbers.filter(({ name }) => names.test(name)))[0];
}

function rolesByType(uniform: Uniform, size: Uniform | undefined): Role[] {
  const { name, type, slots } = uniform;
  if (type.startsWith("array")) return tableRoles(uniform);
  if (type.startsWith("mat")) return matrixRoles(uniform);
  if (slots.length === 2 && isInteger(uniform)) {
    // A whole number cannot hold a share of the frame.
    return PAIRS.filter(({ value }) =>
      !`${value({ axis: "x", size: "1", step: "1" })}`.includes("/")
    );
  }
  if (slots.length === 2) {
    // With no hint from its name, a pair is most often a step.
    return PAIRS.some(({ names }) => names!.test(name)) ? PAIRS : unique([...PAIR_STEPS, ...PAIRS]);
  }
  if (slots.length > 2) return slots.length === 3 ? TRIPLES : QUADS;
  const others = isInteger(uniform) ? NUMBERS : FLOATS;
  if (uniform === size) return [{ ...SIZE, names: /./ }, ...others];
  if (!size) return [SIZE, ...others];
  const taps = SIGMA.test(size.name) ? { ...TAPS, names: TAP_COUNT } : TAPS;
  return [...others.slice(0, 2), SIZE, taps, ...others.slice(2)];
}

/** Each uniform's roles, the likeliest first. */
export function rolesOf(uniforms: readonly Uniform[]): RankedRole[][] {
  const size = likeliestSize(uniforms);
  return uniforms.map((uniform) => {
    const roles = rolesByType(uniform, size);
    const suggested = roles.filter(({ names }) => names?.test(uniform.name));
    const rest = roles.filter((role) => !suggested.includes(role));
    const restCost = suggested.length > 0 ? COST_AGAINST_NAME : 0;
    return [
      ...suggested.map((role, rank) => ({ ...role, cost: COST_PER_RANK * rank })),
      ...rest.map((role, rank) => ({ ...role, cost: restCost + COST_PER_RANK * rank })),
    ];
  });
}

/** Whether a name says that a uniform is a standard deviation. */
export function isNamedSigma({ name }: Uniform): boolean {
  return SIGMA.test(name);
}
