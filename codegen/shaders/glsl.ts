import { cubicReadsInC, indent, type Language } from "./language.ts";

/** GLSL 4.50, for Vulkan and OpenGL. */
export const glsl: Language = {
  name: "glsl",
  extension: "glsl",
  preamble: ["#version 450"],
  usage: "For Vulkan or OpenGL 4.5. Compile the file once for each stage, with one macro defined " +
    "after the version line: FULLSCREEN for the vertex stage, or a pass's own. Sources are " +
    "combined image samplers. An image stored bottom row first gets the kernel upside down.",
  firstSourceBinding: 0,
  vector: (length) => `vec${length}`,
  selector: (name) => ({ entryPoint: "main", define: name.toUpperCase() }),
  vertexStage: (name) => [
    `#ifdef ${name.toUpperCase()}`,
    "void main() {",
    "#ifdef VULKAN",
    "  int index = gl_VertexIndex;",
    "#else",
    "  int index = gl_VertexID;",
    "#endif",
    "  vec2 corner = vec2((index << 1) & 2, index & 2);",
    "  gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);",
    "}",
    "#endif",
  ],
  resources: (sources) => [
    "#ifndef FULLSCREEN",
    ...sources.map(({ variable, binding }) =>
      `layout(binding = ${binding}) uniform sampler2D ${variable};`
    ),
    "layout(location = 0) out vec4 color;",
    "#endif",
  ],
  table: (name, rows) => [`const vec3 ${name}[${rows.length}] = vec3[](`, ...indent(rows), ");"],
  fragmentStage: (name, body, tables) => [
    `#ifdef ${name.toUpperCase()}`,
    ...tables,
    "void main() {",
    ...indent([...body, "color = sum;"]),
    "}",
    "#endif",
  ],
  position: "gl_FragCoord.xy",
  texelSize: (name, texture) => `vec2 ${name} = 1.0 / vec2(textureSize(${texture}, 0));`,
  constant: (name, value, length = 2) => `vec${length} ${name} = ${value};`,
  zeroSum: "vec4 sum = vec4(0.0);",
  inside: [
    "float inside(vec2 uv, vec2 texel) {",
    "  vec2 share = clamp(min(uv, 1.0 - uv) / texel + 0.5, 0.0, 1.0);",
    "  return share.x * share.y;",
    "}",
  ],
  cubicReads: cubicReadsInC("vec3"),
  rounding: (name, addends, masks) => [
    `vec4 ${name}(vec4 value) {`,
    `  uvec4 bits = floatBitsToUint(value) + uvec4(${addends});`,
    `  return uintBitsToFloat(bits & uvec4(${masks}));`,
    "}",
  ],
  sample: (texture, uv) => `textureLod(${texture}, ${uv}, 0.0)`,
  load: (texture) => `texelFetch(${texture}, ivec2(gl_FragCoord.xy), 0)`,
  dynamic: {
    file: "blur.glsl",
    source: {
      uniformBlock: (declaration) => `layout(std140, binding = 1) uniform Pass { ${declaration} };`,
    },
    guide: {
      version: "4.50",
      stages: "Define `FULLSCREEN` or `BLUR`",
      sampler: "Combined",
      texture: "Binding 0",
      uniforms: "Binding 1",
    },
  },
};

/** GLSL ES 3.00, for WebGL 2 and OpenGL ES 3. */
export const glslEs: Language = {
  ...glsl,
  name: "glsl-es",
  preamble: ["#version 300 es"],
  usage:
    "For WebGL 2 or OpenGL ES 3. Compile the file once for each stage, with one macro defined " +
    "after the version line: FULLSCREEN for the vertex stage, or a pass's own. Set each sampler " +
    "uniform to its source's texture unit. Float targets need EXT_color_buffer_float, and float32 " +
    "sources OES_texture_float_linear. An image stored bottom row first gets the kernel upside down.",
  resources: (sources) => [
    "precision highp float;",
    "#ifndef FULLSCREEN",
    ...sources.map(({ variable }) => `uniform highp sampler2D ${variable};`),
    "out vec4 color;",
    "#endif",
  ],
  // A fragment stage's integers are mediump by default, which a phone holds in 16 bits.
  rounding: (name, addends, masks) => [
    "precision highp int;",
    ...glsl.rounding(name, addends, masks),
  ],
  dynamic: {
    file: "blur.es.glsl",
    source: {
      uniformBlock: (declaration) => `uniform ${declaration}`,
    },
    guide: {
      version: "ES 3.00",
      stages: "The same",
      sampler: "Combined",
      texture: "`source`",
      uniforms: "`uniforms`",
    },
  },
};
