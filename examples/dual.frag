#version 300 es
// Either half of a dual filter: halving if DOWN is defined as 1, and doubling if not.
precision highp float;

uniform sampler2D source;
uniform vec2 offset;
in vec2 uv;
out vec4 color;

vec4 ring(vec2 a) {
  vec2 b = vec2(-a.y, a.x);
  return texture(source, uv + a * offset) + texture(source, uv - a * offset) +
    texture(source, uv + b * offset) + texture(source, uv - b * offset);
}

void main() {
#if DOWN
  color = (4.0 * texture(source, uv) + ring(vec2(1.0))) / 8.0;
#else
  color = (ring(vec2(1.0, 0.0)) + 2.0 * ring(vec2(0.5))) / 12.0;
#endif
}
