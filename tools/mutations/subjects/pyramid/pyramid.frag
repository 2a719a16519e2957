// The way down a dual filter (Bjørge 2015): five taps into a texture of half the size.
precision highp float;

uniform sampler2D source;
uniform vec2 downStep;
varying vec2 uv;

void main() {
  vec2 across = vec2(downStep.x, -downStep.y);
  vec4 sum = 4.0 * texture2D(source, uv);
  sum += texture2D(source, uv - downStep);
  sum += texture2D(source, uv + downStep);
  sum += texture2D(source, uv - across);
  sum += texture2D(source, uv + across);
  gl_FragColor = sum / 8.0;
}
