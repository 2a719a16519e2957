/**
 * Rewrites that keep a blur's picture, up to rounding, and add no reads or writes.
 *
 * @module
 */
import { type Mutation, mutationsOf, type Row } from "./mutation.ts";

const SEPARABLE: Row[] = [
  ["reworded", "comment", ["// As in a CSS shadow, the", "// The"]],
  ["local-renamed", "rename", ["vec4 color =", "vec4 mean ="], ["= color;", "= mean;"]],
  ["weight-factored-out", "reorder", [
    "sum += weight * tap(-x);\n    sum += weight * tap(x);",
    "highp vec4 pair = tap(x);\n    pair += tap(-x);\n    sum += weight * pair;",
  ]],
  ["outside-in", "reorder", ["int i = 1; i <= reach; i++", "int i = reach; i >= 1; i--"]],
  ["base-two", "maths", ["exp(-0.5 * x * x", "exp2(-0.72134752 * x * x"]],
  ["all-highp", "raised-precision", ["precision mediump float", "precision highp float"]],
  [
    "taps-in-pairs",
    "paired-taps",
    ["i <= reach; i++", "i <= reach; i += 2"],
    [
      "highp float weight = gaussian(x, sigma);",
      `highp float outer = i < reach ? gaussian(x + 1.0, sigma) : 0.0;
    highp float weight = gaussian(x, sigma) + outer;
    highp float between = x + outer / max(weight, 1e-20);`,
    ],
    ["tap(-x)", "tap(-between)"],
    ["tap(x)", "tap(between)"],
  ],
];

const PYRAMID: Row[] = [
  ["uniform-renamed", "rename", ["uniform vec2 upStep", "uniform vec2 stride"], [
    "* upStep",
    "* stride",
  ], ['"upStep"', '"stride"']],
  ["times-a-twelfth", "maths", [
    "(tips + 2.0 * sides) / 12.0",
    "tips * (1.0 / 12.0) + sides / 6.0",
  ]],
  ["mixed", "maths", ["(tips + 2.0 * sides) / 12.0", "0.25 * mix(tips, sides, 2.0 / 3.0)"]],
  ["centre-last", "reorder", ["4.0 * texture2D(source, uv);", "vec4(0.0);"], [
    "sum / 8.0",
    "0.125 * sum + 0.5 * texture2D(source, uv)",
  ]],
  ["step-by-reciprocal", "maths", [
    '"downStep": ["spread / width", "spread / height"]',
    '"downStep": ["spread * (1 / width)", "spread * (1 / height)"]',
  ]],
  ["corners-inlined", "inline", ["  vec2 across = vec2(downStep.x, -downStep.y);\n", ""], [
    "uv - across",
    "uv + vec2(-1.0, 1.0) * downStep",
  ], ["uv + across", "uv + vec2(1.0, -1.0) * downStep"]],
];

const COMPUTE: Row[] = [
  ["falloff-hoisted", "hoist", [
    "var total = 0.0;",
    "var total = 0.0;\n  let falloff = -0.5 / (sigma * sigma);",
  ], ["-f32(i * i) / (2.0 * sigma * sigma)", "falloff * f32(i * i)"]],
  [
    "both-sides-at-once",
    "unroll",
    ["var sum = vec4f(0.0)", "var sum = cache[centre]"],
    [
      "var total = 0.0",
      "var total = 1.0",
    ],
    ["var i = -radius", "var i = 1"],
    [
      "cache[centre + i]",
      "(cache[centre - i] + cache[centre + i])",
    ],
    ["total += weight", "total += 2.0 * weight"],
  ],
  ["fused-multiply-add", "maths", [
    "sum += weight * cache[centre + i]",
    "sum = fma(vec4f(weight), cache[centre + i], sum)",
  ]],
  ["early-return", "control-flow", [
    "if (all(pixel < size)) {\n    textureStore(result, pixel, sum / total);\n  }",
    "if (any(pixel >= size)) {\n    return;\n  }\n  textureStore(result, pixel, sum / total);",
  ]],
  ["clamp-spelled-out", "maths", [
    "clamp(pixelAt(start + slot - radius, row), vec2i(0), size - 1)",
    "min(max(pixelAt(start - radius + slot, row), vec2i(0)), size - 1)",
  ]],
];

/** The changes that a gate must pass. */
export const REWRITES: Mutation[] = mutationsOf(
  { separable: SEPARABLE, pyramid: PYRAMID, compute: COMPUTE },
  { isFault: false },
);
