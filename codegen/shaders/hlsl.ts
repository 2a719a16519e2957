import { cubicReadsInC, indent, type Language } from "./language.ts";

/** HLSL, with explicit registers. */
export const hlsl: Language = {
  name: "hlsl",
  extension: "hlsl",
  preamble: [],
  usage: "The vertex entry point is fullscreen. The sampler is register s0, and a source's " +
    "binding is its t register. Those start at t1, so that none collides with s0 in SPIR-V.",
  samplerBinding: 0,
  firstSourceBinding: 1,
  vector: (length) => `float${length}`,
  selector: (name) => ({ entryPoint: name }),
  vertexStage: (name) => [
    `float4 ${name}(uint index : SV_VertexID) : SV_Position {`,
    "  float2 corner = float2((index << 1) & 2, index & 2);",
    "  return float4(2.0 * corner - 1.0, 0.0, 1.0);",
    "}",
  ],
  resources: (sources) => [
    "SamplerState bilinear : register(s0);",
    ...sources.map(({ variable, binding }) =>
      `Texture2D<float4> ${variable} : register(t${binding});`
    ),
    "",
    "float2 texelSize(Texture2D<float4> source) {",
    "  uint width, height;",
    "  source.GetDimensions(width, height);",
    "  return 1.0 / float2(width, height);",
    "}",
  ],
  table: (name, rows) => [`static const float3 ${name}[${rows.length}] = {`, ...indent(rows), "};"],
  fragmentStage: (name, body, tables) => [
    ...tables,
    `float4 ${name}(float4 position : SV_Position) : SV_Target {`,
    ...indent([...body, "return sum;"]),
    "}",
  ],
  position: "position.xy",
  texelSize: (name, texture) => `float2 ${name} = texelSize(${texture});`,
  constant: (name, value, length = 2) => `float${length} ${name} = ${value};`,
  zeroSum: "float4 sum = 0.0;",
  inside: [
    "float inside(float2 uv, float2 texel) {",
    "  float2 share = clamp(min(uv, 1.0 - uv) / texel + 0.5, 0.0, 1.0);",
    "  return share.x * share.y;",
    "}",
  ],
  cubicReads: cubicReadsInC("float3"),
  rounding: (name, addends, masks) => [
    `float4 ${name}(float4 value) {`,
    `  uint4 bits = asuint(value) + uint4(${addends});`,
    `  return asfloat(bits & uint4(${masks}));`,
    "}",
  ],
  sample: (texture, uv) => `${texture}.SampleLevel(bilinear, ${uv}, 0.0)`,
  load: (texture) => `${texture}.Load(int3(int2(position.xy), 0))`,
  dynamic: {
    file: "blur.hlsl",
    source: {
      uniformBlock: (declaration) => `cbuffer Pass : register(b2) { ${declaration} };`,
    },
    guide: {
      stages: "`fullscreen`, `blur`",
      sampler: "`s0`",
      texture: "`t1`",
      uniforms: "`b2`",
    },
  },
};
