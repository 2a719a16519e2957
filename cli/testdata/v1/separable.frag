// Nine taps along a step, in GLSL ES 1.00.
precision highp float;

uniform sampler2D uImage;
uniform vec2 uStep;
varying vec2 vUv;

void main() {
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int i = -4; i <= 4; i++) {
    float weight = exp(-0.5 * float(i * i) / 2.25);
    sum += weight * texture2D(uImage, vUv + float(i) * uStep);
    total += weight;
  }
  gl_FragColor = sum / total;
}
