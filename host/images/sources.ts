import { resolve } from "node:path";
import {
  fixtureNamed,
  FIXTURES,
  fixtureSource,
  type ImageSource,
} from "../../fixtures/standard.ts";
import { InputError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { statOf } from "../files.ts";
import { distinctNames, imagesIn } from "./folders.ts";
import { readImage } from "./read.ts";

/** The fixture or the file that some text names, or the images in the folder that it names. */
function expand(nameOrPath: string): string[] {
  const fixture = fixtureNamed(nameOrPath);
  if (fixture) return [fixture];
  const info = statOf(nameOrPath);
  if (info) return info.isDirectory ? imagesIn(nameOrPath) : [nameOrPath];
  throw new InputError(
    `Cannot read "${nameOrPath}": it is neither a file nor a standard image.` +
      didYouMean(nameOrPath, FIXTURES),
  );
}

/** Each fixture, file, and image in a folder, once and under a name of its own. */
export function imageSources(namesOrPaths: readonly string[]): ImageSource[] {
  const entries = namesOrPaths.flatMap(expand);
  const byIdentity = Map.groupBy(entries, (entry) => fixtureNamed(entry) ?? resolve(entry));
  const unique = [...byIdentity.values()].map((spellings) => spellings[0]!);
  const paths = unique.filter((entry) => !fixtureNamed(entry));
  const names = new Map(distinctNames(paths, FIXTURES).map((name, index) => [paths[index], name]));
  return unique.map((entry) =>
    names.has(entry)
      ? { name: names.get(entry)!, file: entry, load: (size) => readImage(entry, size) }
      : fixtureSource(entry)
  );
}

/** A fixture by its name, or a file by its path. */
export function imageSource(nameOrPath: string): ImageSource {
  if (!fixtureNamed(nameOrPath) && statOf(nameOrPath)?.isDirectory) {
    throw new InputError(`Cannot read "${nameOrPath}": it is a folder. Name one image.`);
  }
  return imageSources([nameOrPath])[0]!;
}
