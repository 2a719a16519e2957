// Takes ORDER running sums along each row or column of cells, all in one sweep. The result goes
// back into the cells or, if FINAL, to a plane of floats.
//
// One invocation a line leaves most of a GPU idle, so a line is cut into WORKGROUP_Y domains
// (Kosloff 2010, §9.2). The fix-up comes first here: each domain finds what it alone would carry
// out, and then starts from what all before it carry in. Every cell is still written only once.

alias Sums = array<Wide, ORDER>;

var<workgroup> carriedOut: array<array<Sums, WORKGROUP_X>, WORKGROUP_Y>;

fn advance(sums: ptr<function, Sums>, cell: i32) -> Wide {
  var value = loadCell(cell);
  for (var k = 0; k < ORDER; k++) {
    value = add((*sums)[k], value);
    (*sums)[k] = value;
  }
  return value;
}

// The sums after `steps` cells of zero: sum j reaches sum j + m times C(steps + m − 1, m).
fn coast(sums: Sums, steps: u32) -> Sums {
  let pairs = steps * (steps + 1u) / 2u;
  let triples = select(pairs / 3u * (steps + 2u), pairs * ((steps + 2u) / 3u), steps % 3u == 1u);
  let binomials = vec4u(1u, steps, pairs, triples);
  var after = Sums();
  for (var k = 0; k < ORDER; k++) {
    for (var j = 0; j <= k; j++) {
      after[k] = add(after[k], multiply(sums[j], binomials[k - j]));
    }
  }
  return after;
}

@compute @workgroup_size(WORKGROUP_X, WORKGROUP_Y)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_id) local: vec3u) {
  let line = i32(id.x);
  let origin = sweep.firstCell + line * sweep.lineStride;
  let domainLength = (sweep.length + WORKGROUP_Y - 1) / WORKGROUP_Y;
  let start = i32(local.y) * domainLength;
  let end = select(0, min(start + domainLength, sweep.length), line < sweep.lines);

  var sums = Sums();
  if (WORKGROUP_Y > 1) {
    for (var i = start; i < end; i++) {
      advance(&sums, origin + i * sweep.stride);
    }
    carriedOut[local.y][local.x] = sums;
    workgroupBarrier();
    sums = Sums();
    for (var domain = 0u; domain < local.y; domain++) {
      sums = coast(sums, u32(domainLength));
      for (var k = 0; k < ORDER; k++) {
        sums[k] = add(sums[k], carriedOut[domain][local.x][k]);
      }
    }
  }

  for (var i = start; i < end; i++) {
    let cell = origin + i * sweep.stride;
    let total = advance(&sums, cell);
    // Cells before the image only lead up to it.
    if (i >= sweep.lead) {
      if (FINAL) {
        let at = line * sweep.planeLineStride + (i - sweep.lead) * sweep.planeStride;
        plane[at] = toFloat(total) * sweep.unit;
      } else {
        storeCell(cell, total);
      }
    }
  }
}
