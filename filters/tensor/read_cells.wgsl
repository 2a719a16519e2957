// Turns cells that need no integration into a plane of floats.
@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let cell = i32(id.y) * grid.width + i32(id.x);
  if (i32(id.x) < grid.width && i32(id.y) < grid.height) {
    plane[cell] = (f32(cells[cell].y) * 0x1p32f + f32(cells[cell].x)) / grid.scale;
  }
}
