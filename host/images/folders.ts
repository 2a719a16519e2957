/**
 * Users' image files: those in a folder, and what to call each in results.
 *
 * @module
 */
import { basename, extname, join, resolve, sep } from "node:path";
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import { namesIn, statOf } from "../files.ts";
import { formatOfFile } from "./read.ts";

const EXTENSION = /\.(png|jpe?g|webp|tiff?|hdr|exr|pfm|ppm|pgm|pnm|bmp|tga)$/i;

/** The images directly in a folder. One that only has an image's name is kept, to be refused. */
export function imagesIn(folder: string): string[] {
  const paths = namesIn(folder).filter((name) => !name.startsWith(".")).sort()
    .map((name) => join(folder, name))
    .filter((path) => statOf(path)?.isFile && (EXTENSION.test(path) || formatOfFile(path)));
  if (paths.length > 0) return paths;
  throw new InputError(`The folder "${folder}" has no images directly in it.`);
}

/** Ever longer names for a file: its stem, its name, and then with each folder above it. */
function namesFor(path: string): string[] {
  const parts = resolve(path).normalize("NFC").split(sep);
  const stem = basename(parts.at(-1)!, extname(path));
  return [stem, ...parts.map((_, count) => parts.slice(-1 - count).join("/"))];
}

/** For each of some distinct files, its shortest name that no other has and is not `reserved`. */
export function distinctNames(paths: readonly string[], reserved: readonly string[]): string[] {
  const choices = paths.map(namesFor);
  const claims = Map.groupBy(choices.flatMap((names) => unique(names)), String);
  const isFree = (name: string): boolean =>
    claims.get(name)!.length === 1 && !reserved.includes(name.toLowerCase());
  return choices.map((names, index) => names.find(isFree) ?? paths[index]!);
}
