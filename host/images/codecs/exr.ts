/**
 * Scan-line OpenEXR, through hdrify. That takes every row to start from 0 and every block to be
 * there, so the layout is checked and moved to the origin first.
 *
 * @module
 */
import { CUT_SHORT, type Decoder } from "./decoder.ts";

/** By compression: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA and DWAB. */
const ROWS_PER_BLOCK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];
const TILED_DEEP_OR_MULTIPART = 0x1a00;
/** A channel's one-letter name, its end, 16 bytes of properties, and the end of the list. */
const LONE_CHANNEL_BYTES = 19;

/** Where each attribute's value lies, and where the header ends. */
function attributesOf(view: DataView): { places: Map<string, number>; end: number } {
  let at = 8;
  function word(): string {
    let text = "";
    for (let code; (code = view.getUint8(at++)) !== 0;) text += String.fromCharCode(code);
    return text;
  }
  const places = new Map<string, number>();
  for (let name; (name = word()) !== "";) {
    word();
    places.set(name, at + 4);
    at += 4 + view.getUint32(at, true);
  }
  return { places, end: at };
}

function rebase(bytes: Uint8Array, admit: Parameters<Decoder>[1]): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(4, true) & TILED_DEEP_OR_MULTIPART) {
    throw new Error("it is a tiled, deep or multi-part OpenEXR file. Save it as scan lines");
  }
  const { places, end } = attributesOf(view);
  const [window, compression, channels] = ["dataWindow", "compression", "channels"].map((name) => {
    if (!places.has(name)) throw new Error(`its OpenEXR header has no ${name}`);
    return places.get(name)!;
  }) as [number, number, number];
  const corner = (index: number): number => view.getInt32(window + 4 * index, true);
  const [top, height] = [corner(1), corner(3) - corner(1) + 1];
  admit({ width: corner(2) - corner(0) + 1, height });
  const rows = ROWS_PER_BLOCK[bytes[compression]!];
  if (!rows) throw new Error("its OpenEXR compression is not supported. Save it as ZIP or PIZ");

  for (let block = 0; block * rows < height; block++) {
    const at = Number(view.getBigUint64(end + 8 * block, true));
    if (at < end || at + 8 + view.getUint32(at + 4, true) > bytes.length) throw new RangeError();
    if (view.getInt32(at, true) - top !== block * rows) throw new Error("its rows are damaged");
    view.setInt32(at, block * rows, true);
  }
  view.setInt32(window + 4, 0, true);
  view.setInt32(window + 12, height - 1, true);
  // A depth map's only channel is Z or R, and is read as grey.
  if (view.getUint32(channels - 4, true) === LONE_CHANNEL_BYTES) {
    bytes[channels] = "Y".charCodeAt(0);
  }
}

/** Decodes the data window, with negative and non-finite values as they are. It edits `bytes`. */
export const decodeExr: Decoder = async (bytes, admit) => {
  try {
    rebase(bytes, admit);
  } catch (error) {
    throw error instanceof RangeError ? new Error(CUT_SHORT) : error;
  }
  const { readExr } = await import("hdrify");
  const { width, height, data } = readExr(bytes, { sanitize: false });
  return { width, height, channels: 4, data, white: 1, premultiplied: true };
};
