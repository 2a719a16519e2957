import { encode } from "fast-png";
import type { Image } from "../../../image/image.ts";

const WHITE = 65535;

function toLevel(value: number): number {
  return Math.round(WHITE * Math.min(1, Math.max(0, value)));
}

/** Encodes an untagged 16-bit RGBA PNG, with straight alpha and values clipped to [0, 1]. */
export function encodePng16({ width, height, data }: Image): Uint8Array {
  const levels = new Uint16Array(data.length);
  for (let i = 0; i < data.length; i += 4) {
    const alpha = data[i + 3]!;
    for (let c = i; c < i + 3; c++) levels[c] = alpha > 0 ? toLevel(data[c]! / alpha) : 0;
    levels[i + 3] = toLevel(alpha);
  }
  return encode({ width, height, channels: 4, depth: 16, data: levels });
}
