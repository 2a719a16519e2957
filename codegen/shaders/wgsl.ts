import dynamicBlur from "./dynamic_blur.wgsl" with { type: "text" };
import { indent, type Language } from "./language.ts";

/**
 * WGSL, for WebGPU. Its taps are never put in tables: a loop over a constant array takes
 * lavapipe 7 s at 256 taps and minutes at 2,048, while 1,024 taps written out take half a
 * second.
 */
export const wgsl: Language = {
  name: "wgsl",
  extension: "wgsl",
  preamble: [],
  usage: "The vertex entry point is fullscreen. All bindings are in group 0, and the sampler is " +
    "binding 0.",
  samplerBinding: 0,
  firstSourceBinding: 1,
  vector: (length) => `vec${length}f`,
  selector: (name) => ({ entryPoint: name }),
  vertexStage: (name) => [
    "@vertex",
    `fn ${name}(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {`,
    "  let corner = vec2f(f32((index << 1u) & 2u), f32(index & 2u));",
    "  return vec4f(2.0 * corner - 1.0, 0.0, 1.0);",
    "}",
  ],
  resources: (sources) => [
    "@group(0) @binding(0) var bilinear: sampler;",
    ...sources.map(({ variable, binding }) =>
      `@group(0) @binding(${binding}) var ${variable}: texture_2d<f32>;`
    ),
  ],
  fragmentStage: (name, body) => [
    "@fragment",
    `fn ${name}(@builtin(position) position: vec4f) -> @location(0) vec4f {`,
    ...indent([...body, "return sum;"]),
    "}",
  ],
  position: "position.xy",
  texelSize: (name, texture) => `let ${name} = 1.0 / vec2f(textureDimensions(${texture}));`,
  constant: (name, value) => `let ${name} = ${value};`,
  zeroSum: "var sum = vec4f();",
  inside: [
    "fn inside(uv: vec2f, texel: vec2f) -> f32 {",
    "  let share = clamp(min(uv, 1.0 - uv) / texel + 0.5, vec2f(0.0), vec2f(1.0));",
    "  return share.x * share.y;",
    "}",
  ],
  cubicReads: [
    "fn cubicReads(place: f32, texel: f32) -> vec3f {",
    "  let at = place / texel - 0.5;",
    "  let first = floor(at);",
    "  let f = at - first;",
    "  let second = 0.6666667 + f * f * (0.5 * f - 1.0);",
    "  let fourth = 0.1666667 * f * f * f;",
    "  let farWeight = 0.1666667 + f * (0.5 + f * (0.5 - 0.3333333 * f));",
    "  let nearRead = first - 0.5 + second / (1.0 - farWeight);",
    "  let farRead = first + 1.5 + fourth / farWeight;",
    "  return vec3f(nearRead * texel, farRead * texel, farWeight);",
    "}",
  ],
  rounding: (name, addends, masks) => [
    `fn ${name}(value: vec4f) -> vec4f {`,
    `  let bits = bitcast<vec4u>(value) + vec4u(${addends});`,
    `  return bitcast<vec4f>(bits & vec4u(${masks}));`,
    "}",
  ],
  sample: (texture, uv) => `textureSampleLevel(${texture}, bilinear, ${uv}, 0.0)`,
  load: (texture) => `textureLoad(${texture}, vec2i(position.xy), 0)`,
  dynamic: {
    file: "blur.wgsl",
    source: dynamicBlur,
    guide: {
      stages: "`fullscreen`, `blur`",
      sampler: "Binding 0",
      texture: "Binding 1",
      uniforms: "Binding 2",
    },
  },
};
