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
  float reach = 3.0 * sigma + 1.0;
  for (float d = 1.0; d < reach; d++) {
    // The last tap fades in as σ grows. One that came in whole would show as a step.
    float weight = exp(-0.5 * d * d / (sigma * sigma)) * min(1.0, reach - d);
    sum += weight * textureLod(uImage, vUv + d * uTexelStep, 0.0);
    sum += weight * textureLod(uImage, vUv - d * uTexelStep, 0.0);
    total += 2.0 * weight;
  }
  color = sum / total;
}
