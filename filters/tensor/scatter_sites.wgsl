// Scatters each site's whole Gaussian. Sites are few and wide, so a workgroup lists those in its tile
// and shares each one out. A dispatch takes every grid.slices-th row, to keep its loops short.
const THREADS = WORKGROUP_X * WORKGROUP_Y;

var<workgroup> count: atomic<i32>;
var<workgroup> listed: array<vec2i, THREADS>;

@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
  let size = vec2i(textureDimensions(image));
  if (all(vec2i(id.xy) < size) && blurAt(vec2i(id.xy)).y > 0.0) {
    listed[atomicAdd(&count, 1)] = vec2i(id.xy);
  }
  workgroupBarrier();
  let sites = atomicLoad(&count);
  for (var index = 0; index < sites; index++) {
    let site = listed[index];
    let emitter = emitterInside(site);
    let sum = bellSum(emitter.sigma);
    let peak = lightOf(emitter, grid.channel) * grid.scale / (sum * sum);
    let radius = i32(round(3.0 * emitter.sigma));
    let side = 2 * radius + 1;
    let rows = (side - grid.slice + grid.slices - 1) / grid.slices;
    for (var n = i32(thread); n < side * rows; n += THREADS) {
      let row = i32((f32(n) + 0.5) / f32(side));
      let offset = vec2i(n - row * side, row * grid.slices + grid.slice) - radius;
      // Folding light back in is the same as spreading from the site's mirror images.
      let at = vec2i(inside(site.x + offset.x, size.x), inside(site.y + offset.y, size.y));
      deposit(at.y * size.x + at.x, quantise(peak * bell(emitter.sigma, f32(dot(offset, offset)))), 1);
    }
  }
}
