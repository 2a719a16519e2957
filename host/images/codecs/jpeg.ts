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
  let segmentEnd = 2;
  while (true) {
    let markerStart = bytes.indexOf(0xff, segmentEnd);
    while (markerStart >= 0 && !opensSegment(bytes[markerStart + 1] ?? 0)) {
      markerStart = bytes.indexOf(0xff, markerStart + 1);
    }
    if (
      markerStart < 0 || markerStart + 4 > bytes.length ||
      bytes[markerStart + 1] === MARKER.endOfImage
    ) return;
    if (!inScan) bytes.fill(0xff, segmentEnd, markerStart);
    const code = bytes[markerStart + 1]!;
    segmentEnd = markerStart + 2 + (bytes[markerStart + 2]! << 8 | bytes[markerStart + 3]!);
    if (segmentEnd > bytes.length) return;
    const body = bytes.subarray(markerStart + 4, segmentEnd);
    isSequential ||= SEQUENTIAL_FRAMES.includes(code);
    inScan = code === MARKER.scan;
    if (inScan && isSequential && body.length > 3) body.set(WHOLE_SPECTRUM, body.length - 3);
    if (code === MARKER.jfif && String.fromCharCode(...body.subarray(0, 5)) === "JFIF\0") {
      body[5] = 1; // The major version.
    }
  }
}
