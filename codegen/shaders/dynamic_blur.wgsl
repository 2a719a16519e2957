// One pass of a blur whose sigma and size are chosen at run time. blur.md says how to run it.
@group(0) @binding(0) var bilinear: sampler;
@group(0) @binding(1) var source: texture_2d<f32>;
// The first holds the step and the tap counts. Each of the next holds an offset and weight across,
// and down. The last holds the size of a source texel, the way to read, and whether to round.
@group(0) @binding(2) var<uniform> uniforms: array<vec4f, 25>;

const CUBIC = 1.0;
const COPY = 2.0;

@vertex
fn fullscreen(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(2.0 * vec2f(f32((index << 1u) & 2u), f32(index & 2u)) - 1.0, 0.0, 1.0);
}

@fragment
fn blur(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let uv = position.xy * uniforms[0].xy;
  let options = uniforms[24];
  var sum = vec4f();
  if (options.z == COPY) {
    sum = textureLoad(source, vec2i(position.xy), 0);
  } else if (options.z == CUBIC) {
    let across = cubicReads(uv.x + uniforms[1].x, options.x);
    let down = cubicReads(uv.y + uniforms[1].z, options.y);
    sum = mix(
      mix(read(vec2f(across.x, down.x)), read(vec2f(across.y, down.x)), across.z),
      mix(read(vec2f(across.x, down.y)), read(vec2f(across.y, down.y)), across.z),
      down.z,
    );
  } else {
    for (var j = 1; j <= i32(uniforms[0].w); j++) {
      for (var i = 1; i <= i32(uniforms[0].z); i++) {
        sum += uniforms[i].y * uniforms[j].w * read(uv + vec2f(uniforms[i].x, uniforms[j].z));
      }
    }
  }
  if (options.w != 0.0) {
    sum = nearest_rgba16float(sum);
  }
  return sum;
}

fn read(uv: vec2f) -> vec4f {
  return textureSampleLevel(source, bilinear, uv, 0.0);
}
