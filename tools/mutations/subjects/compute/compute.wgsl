// One direction of a Gaussian blur. A workgroup loads a run of one row or column into shared
// memory, with an apron on each side, and each thread then sums its own neighbours from there.
struct Settings {
  axis: vec2i,
  sigma: f32,
}

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var result: texture_storage_2d<rgba16float, write>;
@group(0) @binding(2) var<uniform> settings: Settings;

const TILE = 64;
const APRON = 48;
var<workgroup> cache: array<vec4f, TILE + 2 * APRON>;

fn pixelAt(along: i32, row: i32) -> vec2i {
  return along * settings.axis + row * settings.axis.yx;
}

@compute @workgroup_size(TILE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let size = vec2i(textureDimensions(image));
  let start = i32(group.x) * TILE;
  let row = i32(group.y);
  let sigma = max(settings.sigma, 0.001);
  let radius = min(i32(ceil(3.0 * sigma)), APRON);

  for (var slot = i32(thread); slot < TILE + 2 * radius; slot += TILE) {
    let source = clamp(pixelAt(start + slot - radius, row), vec2i(0), size - 1);
    cache[slot] = textureLoad(image, source, 0);
  }
  workgroupBarrier();

  let centre = i32(thread) + radius;
  var sum = vec4f(0.0);
  var total = 0.0;
  for (var i = -radius; i <= radius; i++) {
    let weight = exp(-f32(i * i) / (2.0 * sigma * sigma));
    sum += weight * cache[centre + i];
    total += weight;
  }
  let pixel = pixelAt(start + i32(thread), row);
  if (all(pixel < size)) {
    textureStore(result, pixel, sum / total);
  }
}
