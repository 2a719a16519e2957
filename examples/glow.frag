// One axis of a glow: blurs the light above uThreshold, and adds uScene times the scene.
precision highp float;
uniform sampler2D light;
uniform sampler2D scene;
uniform vec2 uStep;
uniform float uSigma;
uniform float uThreshold;
uniform float uScene;
varying vec2 uv;

void main() {
  float sigma = max(uSigma, 0.01);
  int radius = int(ceil(3.0 * sigma));
  vec3 sum = vec3(0.0);
  float total = 0.0;
  for (int i = -radius; i <= radius; i++) {
    float weight = exp(-float(i * i) / (2.0 * sigma * sigma));
    sum += weight * max(texture2D(light, uv + float(i) * uStep).rgb - uThreshold, 0.0);
    total += weight;
  }
  vec4 under = texture2D(scene, uv);
  gl_FragColor = vec4(sum / total + uScene * under.rgb, under.a);
}
