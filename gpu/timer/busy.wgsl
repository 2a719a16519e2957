@group(0) @binding(0) var<storage, read_write> sink: u32;

// Arithmetic that a compiler cannot remove, to check the clocks against.
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var state = id.x + 1u;
  for (var i = 0u; i < 2048u; i++) {
    state = (state ^ (state >> 15u)) * 2654435761u + id.y;
  }
  if (state == 0u) {
    sink = id.x;
  }
}
