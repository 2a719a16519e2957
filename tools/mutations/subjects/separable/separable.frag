#version 300 es
// One direction of a Gaussian blur, as a phone's UI would draw it. Colours are premultiplied.
precision mediump float;

uniform mediump sampler2D uImage;
uniform highp vec2 uTexel;
// As in a CSS shadow, the radius is twice the standard deviation.
uniform float uRadius;
in highp vec2 vUv;
out vec4 fragColor;

float gaussian(float x, float sigma) {
  return exp(-0.5 * x * x / (sigma * sigma));
}

vec4 tap(highp float offset) {
  highp vec2 uv = vUv + offset * uTexel;
  return texture(uImage, uv);
}

void main() {
  float sigma = max(0.5 * uRadius, 0.1);
  int reach = int(ceil(3.0 * sigma));
  highp vec4 sum = tap(0.0);
  highp float total = 1.0;
  for (int i = 1; i <= reach; i++) {
    float x = float(i);
    highp float weight = gaussian(x, sigma);
    sum += weight * tap(-x);
    sum += weight * tap(x);
    total += 2.0 * weight;
  }
  vec4 color = sum / total;
  fragColor = color;
}
