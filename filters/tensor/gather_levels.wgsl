// Gathers at each site from the two pyramid levels nearest its σ, through a subpixel Gaussian: the
// transpose of pyramid spreading.

// `band` is the σ of the level below, of this one and of the one above.
fn shareOf(sigma: f32, band: vec3f) -> f32 {
  return saturate(min((sigma - band.x) / (band.y - band.x), (band.z - sigma) / (band.z - band.y)));
}

// `spacing` is the level's nominal size of texel, which is the Gaussian's σ.
fn fromLevel(level: texture_2d<f32>, position: vec2f, spacing: f32, share: f32) -> vec4f {
  if (share == 0.0) {
    return vec4f();
  }
  let size = vec2i(textureDimensions(level));
  let texel = vec2f(textureDimensions(image)) / vec2f(size);
  let nearest = vec2i(position / texel);
  var sum = vec4f();
  var total = 0.0;
  for (var n = 0; n < 49; n++) {
    let at = nearest + vec2i(n % 7, n / 7) - 3;
    let offset = (vec2f(at) + 0.5) * texel - position;
    let weight = bell(spacing, dot(offset, offset));
    let color = textureLoad(level, vec2i(inside(at.x, size.x), inside(at.y, size.y)), 0);
    sum += weight * select(vec4f(), color, isFinite(color));
    total += weight;
  }
  return share * sum / total;
}

@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let site = emitterInside(vec2i(position.xy));
  if (blurAt(vec2i(position.xy)).y == 0.0) {
    return vec4f();
  }
  return saturate(1.0 - site.sigma) * site.color + fromLevels(position.xy, site.sigma);
}
