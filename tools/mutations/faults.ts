/**
 * Faults of the kinds that people report in blurs. Each is about as small as the slip that makes
 * it. One that the gate misses is a reason to mend the gate, never to enlarge or drop the fault.
 *
 * @module
 */
import { type Mutation, mutationsOf, type Row } from "./mutation.ts";

const SEPARABLE: Row[] = [
  ["half-texel-right", "half-texel", ["vUv + offset * uTexel", "vUv + (offset + 0.5) * uTexel"]],
  ["width-for-height", "swapped-size", ['"1 / height"', '"1 / width"']],
  ["size-less-one", "odd-size", ['"1 / width"', '"1 / (width - 1)"']],
  ["analytic-total", "normalisation", ["sum / total", "sum / (2.5066 * sigma)"]],
  ["centre-counted-twice", "normalisation", ["total = 1.0", "total = 2.0"]],
  ["last-tap-dropped", "off-by-one", ["i <= reach", "i < reach"]],
  ["centre-tapped-thrice", "off-by-one", ["int i = 1", "int i = 0"]],
  ["unguarded-sigma", "nan", ["max(0.5 * uRadius, 0.1)", "0.5 * uRadius"], [
    "tap(0.0);",
    "gaussian(0.0, sigma) * tap(0.0);",
  ]],
  ["never-sharp", "zero-sigma", ["uRadius, 0.1)", "uRadius, 0.5)"]],
  ["saturated", "hdr-clamp", ["fragColor = color", "fragColor = clamp(color, 0.0, 1.0)"]],
  ["colour-held-to-alpha", "hdr-clamp", [
    "fragColor = color",
    "fragColor = vec4(min(color.rgb, color.a), color.a)",
  ]],
  ["opaque", "alpha", ["fragColor = color", "fragColor = vec4(color.rgb, 1.0)"]],
  ["premultiplied-twice", "premultiplication", [
    "fragColor = color",
    "fragColor = vec4(color.rgb * color.a, color.a)",
  ]],
  ["blurred-in-squares", "gamma", [
    "return texture(uImage, uv);",
    "vec4 texel = texture(uImage, uv);\n  return vec4(texel.rgb * texel.rgb, texel.a);",
  ], ["fragColor = color", "fragColor = vec4(sqrt(color.rgb), color.a)"]],
  ["mediump-coordinate", "precision", ["highp vec2 uv", "vec2 uv"]],
  ["mediump-varying", "precision", ["in highp vec2 vUv", "in vec2 vUv"]],
  ["mediump-sum", "precision", ["highp vec4 sum", "vec4 sum"]],
  ["wrapped-coordinate", "border", ["texture(uImage, uv)", "texture(uImage, fract(uv))"]],
  ["mirrored-sampler", "border", ['"clamp"', '"mirror"']],
  ["eight-bits-between", "eight-bit", [
    '"uniforms": { "uTexel": ["1 / width"',
    '"format": "rgba8unorm", "uniforms": { "uTexel": ["1 / width"',
  ]],
  ["sixteen-taps-at-most", "capped-radius", [
    "int(ceil(3.0 * sigma))",
    "min(int(ceil(3.0 * sigma)), 16)",
  ]],
  ["five-percent-wider", "width", ["0.5 * uRadius", "0.525 * uRadius"]],
];

const PYRAMID: Row[] = [
  ["up-half-texel", "half-texel", [
    "uv + vec2(x, y) * upStep",
    "uv + (vec2(x, y) + 0.25) * upStep",
  ]],
  ["down-steps-swapped", "swapped-size", [
    '"downStep": ["spread / width", "spread / height"]',
    '"downStep": ["spread / height", "spread / width"]',
  ]],
  [
    "halves-assumed-exact",
    "odd-size",
    [
      '"upStep": ["spread / width", "spread / height"]',
      '"upStep": ["2 * spread / targetWidth", "2 * spread / targetHeight"]',
    ],
    ["uniform vec2 upStep;", "uniform vec2 upStep;\nuniform vec2 cover;"],
    [
      "smaller, uv +",
      "smaller, uv * cover +",
    ],
    [
      '{ "upStep"',
      '{ "cover": ["targetWidth / (2 * width)", "targetHeight / (2 * height)"], "upStep"',
    ],
  ],
  ["rounded-twelfth", "normalisation", ["sides) / 12.0", "sides) * 0.083"]],
  ["corner-pasted-twice", "wrong-tap", ["uv + across", "uv - across"]],
  ["diagonal-lost", "wrong-tap", ["-downStep.y", "downStep.y"]],
  ["weights-exchanged", "wrong-tap", ["tips + 2.0 * sides", "2.0 * tips + sides"]],
  ["target-texels", "width", [
    '"upStep": ["spread / width", "spread / height"]',
    '"upStep": ["spread / targetWidth", "spread / targetHeight"]',
  ]],
  ["nearest-on-the-way-up", "sampler", ['"up.frag",', '"up.frag", "filter": "nearest",']],
  ["fireflies-clamped", "hdr-clamp", ["sum / 8.0", "min(sum / 8.0, 1000.0)"]],
  ["faint-alpha-cut", "alpha", [
    "gl_FragColor = color",
    "gl_FragColor = color.a < 0.02 ? vec4(0.0) : color",
  ]],
  ["unpremultiplied", "premultiplication", [
    "gl_FragColor = color",
    "gl_FragColor = vec4(color.rgb / color.a, color.a)",
  ]],
  ["eight-bit-levels", "eight-bit", ['"pyramid.frag",', '"pyramid.frag", "format": "rgba8unorm",']],
  ["each-level-flipped", "flip", ["smaller, uv +", "smaller, vec2(uv.x, 1.0 - uv.y) +"]],
  ["mediump-on-the-way-up", "precision", [
    "precision highp float;\n\nuniform sampler2D smaller",
    "precision mediump float;\n\nuniform sampler2D smaller",
  ]],
  ["repeating-sampler", "border", ['"clamp"', '"repeat"']],
  ["spread-capped", "capped-radius", [
    '"upStep": ["spread / width", "spread / height"]',
    '"upStep": ["min(spread, 2) / width", "min(spread, 2) / height"]',
  ]],
];

const COMPUTE: Row[] = [
  ["apron-one-short", "tile-seam", ["slot < TILE + 2 * radius", "slot < TILE + 2 * radius - 1"]],
  ["taps-kept-in-tile", "tile-seam", [
    "cache[centre + i]",
    "cache[clamp(centre + i, radius, radius + TILE - 1)]",
  ]],
  ["no-barrier", "race", ["  workgroupBarrier();\n", ""]],
  ["partial-tile-skipped", "odd-size", ["ceil(width / 64)", "floor(width / 64)"]],
  ["dispatch-swapped", "swapped-size", [
    '"ceil(height / 64)", "width"',
    '"ceil(width / 64)", "height"',
  ]],
  ["lopsided-loop", "off-by-one", ["i <= radius", "i < radius"]],
  ["last-pixel-unwritten", "off-by-one", ["pixel < size", "pixel < size - 1"]],
  ["last-pixel-unread", "border", ["vec2i(0), size - 1", "vec2i(0), size - 2"]],
  ["first-pixel-unread", "border", ["vec2i(0), size - 1", "vec2i(1), size - 1"]],
  ["weights-off-centre", "half-texel", ["-f32(i * i)", "-(f32(i) + 0.5) * (f32(i) + 0.5)"]],
  ["zero-over-zero", "nan", ["max(settings.sigma, 0.001)", "settings.sigma"]],
  ["padded-total", "normalisation", ["sum / total", "sum / (total + 0.01)"]],
  ["two-sigma-reach", "truncation", ["3.0 * sigma", "2.0 * sigma"]],
  ["smaller-apron", "capped-radius", ["APRON = 48", "APRON = 16"]],
  ["cache-in-bytes", "eight-bit", ["array<vec4f,", "array<u32,"], [
    "= textureLoad(image, source, 0)",
    "= pack4x8unorm(textureLoad(image, source, 0))",
  ], ["cache[centre + i]", "unpack4x8unorm(cache[centre + i])"]],
  ["alpha-unblurred", "alpha", ["sum / total", "vec4f(sum.rgb / total, cache[centre].a)"]],
  ["taps-weighted-by-alpha", "premultiplication", [
    "sum += weight * cache[centre + i];",
    "let texel = cache[centre + i];\n    sum += weight * vec4f(texel.rgb * texel.a, texel.a);",
  ]],
  ["lights-clamped", "hdr-clamp", [
    "= textureLoad(image, source, 0)",
    "= min(textureLoad(image, source, 0), vec4f(4096.0))",
  ]],
];

/** The changes that a gate must fail. */
export const FAULTS: Mutation[] = mutationsOf(
  { separable: SEPARABLE, pyramid: PYRAMID, compute: COMPUTE },
  { isFault: true },
);
