// A pixel as a source of light.
struct Emitter {
  color: vec4f,
  sigma: f32,
  weight: f32,
}

// Any pixel of the endless image.
fn emitterAt(pixel: vec2i) -> Emitter {
  let size = vec2i(textureDimensions(image));
  return emitterInside(vec2i(inside(pixel.x, size.x), inside(pixel.y, size.y)));
}

// A pixel that is NaN or infinite gives no light.
fn emitterInside(at: vec2i) -> Emitter {
  let color = textureLoad(image, at, 0);
  let blur = blurAt(at);
  let finite = isFinite(color);
  return Emitter(select(vec4f(), color, finite), blur.x, select(0.0, blur.y, finite));
}

// What an emitter gives to R, G, B, 1 − A or, as channel 4, the weight. Light of 0 is not
// scattered, so an opaque pixel costs no atomics for its alpha.
fn lightOf(emitter: Emitter, channel: i32) -> f32 {
  let light = vec4f(emitter.color.rgb, 1.0 - emitter.color.a);
  return emitter.weight * select(light[channel & 3], 1.0, channel == 4);
}
