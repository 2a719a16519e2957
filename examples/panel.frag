#version 300 es
// A Gaussian along one axis, out to 3σ, in GLSL ES 3.00.
precision highp float;

uniform sampler2D uImage;
uniform vec2 uTexel;
uniform float uSigma;
in vec2 vUv;
out vec4 colour;

void main() {
  int reach = int(ceil(3.0 * uSigma));
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int i = -reach; i <= reach; i++) {
    float weight = exp(-0.5 * float(i * i) / (uSigma * uSigma));
    sum += weight * textureLod(uImage, vUv + float(i) * uTexel, 0.0);
    total += weight;
  }
  colour = sum / total;
}
