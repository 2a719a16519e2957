import { readBytes } from "./files.ts";

/** Reads a text file. */
export function readText(path: string, maxBytes: number): string {
  return new TextDecoder().decode(readBytes(path, maxBytes));
}
