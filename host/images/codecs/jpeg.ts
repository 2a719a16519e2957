/**
 * Mends the faults of a JPEG's headers that libjpeg warns about and that change no pixel. Ignoring
 * warnings would not do: libjpeg also only warns about lost pixels, and makes them grey.
 *
 * @module
 */

const MARKER = { jfif: 0xe0, scan: 0xda, endOfImage: 0xd9 };
/** The frames that are not progressive: baseline, extended and arithmetic. */
const SEQUENTIAL_FRAMES = [0xc0, 0xc1, 0xc9];
/** How the header of a sequential scan must end: coefficients 0 to 63, at full precision. */
const WHOLE_SPECTRUM = [0, 63, 0];

/** Whether a code after 0xff opens a segment. The others are fill, stuffing or restarts. */
function opensSegment(code: number): boolean {
  return code >= 0xc0 && code < 0xff && !(code >= 0xd0 && code <= 0xd8);
}

/** Corrects scan headers and the JFIF version, and turns stray bytes between segments into fill. */
export function mendJpeg(bytes: Uint8Array): void {
  let isSequential = false;
  let inScan = false;
  for (let end = 2;;) {
    let at = bytes.indexOf(0xff, end);
    while (at >= 0 && !opensSegment(bytes[at + 1] ?? 0)) at = bytes.indexOf(0xff, at + 1);
    if (at < 0 || at + 4 > bytes.length || bytes[at + 1] === MARKER.endOfImage) return;
    if (!inScan) bytes.fill(0xff, end, at);
    const code = bytes[at + 1]!;
    end = at + 2 + (bytes[at + 2]! << 8 | bytes[at + 3]!);
    if (end > bytes.length) return;
    const body = bytes.subarray(at + 4, end);
    isSequential ||= SEQUENTIAL_FRAMES.includes(code);
    inScan = code === MARKER.scan;
    if (inScan && isSequential && body.length > 3) body.set(WHOLE_SPECTRUM, body.length - 3);
    if (code === MARKER.jfif && String.fromCharCode(...body.subarray(0, 5)) === "JFIF\0") {
      body[5] = 1;
    }
  }
}
