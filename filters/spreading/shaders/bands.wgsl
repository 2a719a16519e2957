// A pixel's light, times its share in a band of σ. The share is 1 at band.middle and falls to 0 at
// either end or, if HARD, is 1 above band.low and up to band.high.
fn lightInBand(at: vec2i) -> Light {
  let emitter = emitterInside(at);
  let rising = (emitter.sigma - band.low) / (band.middle - band.low);
  let falling = (band.high - emitter.sigma) / (band.high - band.middle);
  let within = f32(emitter.sigma > band.low && emitter.sigma <= band.high);
  let weight = emitter.weight * select(saturate(min(rising, falling)), within, HARD);
  return Light(weight * emitter.color, weight * vec2f(1.0, emitter.sigma * emitter.sigma));
}
