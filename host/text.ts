import { InputError } from "../support/errors.ts";
import { readBytes } from "./files.ts";

/** Source and JSON begin with ASCII, so UTF-16 shows in the first two bytes even with no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (second === undefined) return "utf-8";
  if (first !== 0 && second === 0) return "utf-16le";
  if (first === 0 && second !== 0) return "utf-16be";
  return "utf-8";
}

/** Reads a text file in UTF-8 or UTF-16. Any other encoding is refused, since it is a guess. */
export function readText(path: string, maxBytes: number): string {
  const bytes = readBytes(path, maxBytes);
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  let badIndex = text.indexOf("\0");
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    badIndex = text.indexOf("\ufffd");
  }
  if (badIndex < 0) return text.replace(/^\ufeff+/, "");
  const line = text.slice(0, badIndex).split("\n").length;
  throw new InputError(
    `Cannot read "${path}": line ${line} is not UTF-8 or UTF-16 text. Save it as UTF-8.`,
  );
}
