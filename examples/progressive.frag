#version 300 es
// One axis of a progressive blur. The mask is white where the blur is widest.
precision highp float;

uniform sampler2D uImage;
uniform sampler2D uMask;
uniform float uMaxSigma;
uniform vec2 uTexelStep;
in vec2 vUv;
out vec4 color;

void main() {
  float sigma = uMaxSigma * texture(uMask, vUv).r;
  vec4 sum = texture(uImage, vUv);
  float total = 1.0;
  for (float d = 1.0; d <= 3.0 * sigma; d++) {
    float weight = exp(-0.5 * d * d / (sigma * sigma));
    sum += weight * textureLod(uImage, vUv + d * uTexelStep, 0.0);
    sum += weight * textureLod(uImage, vUv - d * uTexelStep, 0.0);
    total += 2.0 * weight;
  }
  color = sum / total;
}
