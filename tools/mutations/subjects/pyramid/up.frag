// The way up a dual filter (Bjørge 2015): a diamond of eight taps into twice the size.
precision highp float;

uniform sampler2D smaller;
uniform vec2 upStep;
varying vec2 uv;

vec4 tap(float x, float y) {
  return texture2D(smaller, uv + vec2(x, y) * upStep);
}

void main() {
  vec4 tips = tap(-1.0, 0.0) + tap(1.0, 0.0) + tap(0.0, -1.0) + tap(0.0, 1.0);
  vec4 sides = tap(-0.5, -0.5) + tap(0.5, -0.5) + tap(-0.5, 0.5) + tap(0.5, 0.5);
  vec4 color = (tips + 2.0 * sides) / 12.0;
  gl_FragColor = color;
}
