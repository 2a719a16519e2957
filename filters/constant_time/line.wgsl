// A row of the source, or a column if AXIS is 1. Texel 0 of the image is `line.sourceStart` in it.
fn place(along: i32, across: i32) -> vec2i {
  return select(vec2i(along, across), vec2i(across, along), AXIS == 1);
}

fn load(along: i32, across: i32) -> vec4f {
  let wanted = along + line.sourceStart;
  let found = inside(wanted, i32(textureDimensions(source)[AXIS]));
  return f32(!TRANSPARENT || found == wanted) * textureLoad(source, place(found, across), 0);
}
