/**
 * Gives a software adapter the bilinear weights of hardware. Direct3D 11.3 (§7.18.16.1) and Vulkan
 * (`subTexelPrecisionBits`) let a GPU keep only 8 fractional bits of a sample's position.
 */

const SNAP = `
fn snapped_to_8_bits(uv: vec2f, size: vec2u) -> vec2f {
  let steps = 256.0 * vec2f(size);
  return round(uv * steps) / steps;
}
`;

/** Each of these takes a texture, a sampler and a position, in that order. */
const SAMPLE = /(?<!\bfn\s+)\btextureSample(?:Bias|Level|Grad|BaseClampToEdge)?\s*\(/g;

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/**
 * WGSL whose samples are taken at the nearest 1/256 of a texel. Its textures must be 2D, with one
 * mip level. Every line keeps its number.
 */
export function snapSamples(wgsl: string): string {
  let code = wgsl.replace(COMMENT, (comment) => comment.replace(/./g, " "));
  const calls = [...code.matchAll(SAMPLE)];
  // Last first, so that an edit moves no call that is still to come.
  for (const call of calls.toReversed()) {
    const start = call.index + call[0].length;
    const [textureEnd, samplerEnd, positionEnd] = argumentEnds(code, start);
    if (samplerEnd === undefined || positionEnd === undefined) continue;
    const texture = code.slice(start, textureEnd).trim();
    const position = code.slice(samplerEnd + 1, positionEnd);
    const snapped = `snapped_to_8_bits(${position}, textureDimensions(${texture}))`;
    code = code.slice(0, samplerEnd + 1) + snapped + code.slice(positionEnd);
  }
  return calls.length > 0 ? code + SNAP : wgsl;
}

/** The comma or parenthesis that ends each argument of a list that begins at `start`. */
function argumentEnds(code: string, start: number): number[] {
  const ends: number[] = [];
  let depth = 0;
  for (let at = start; at < code.length && depth >= 0; at++) {
    if (code[at] === "(") depth++;
    if (code[at] === ")") depth--;
    if (depth < 0 || (depth === 0 && code[at] === ",")) ends.push(at);
  }
  return ends;
}
