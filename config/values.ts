/**
 * Option values as people type them. Each parser throws an error that says what was wanted, and
 * the caller adds which flag or key it was.
 *
 * @module
 */
import { InvalidArgumentError } from "commander";
import { MAX_SIGMA, MIN_SIGMA } from "../filters/filter.ts";
import { SCENE_NAMES } from "../fixtures/scenes.ts";
import { statOf } from "../host/files.ts";
import { VARYING_MODES, type VaryingMode } from "../image/blur_map.ts";
import { type Border, BORDER_ALIASES, BORDERS } from "../image/border.ts";
import { type Format, FORMATS } from "../image/formats.ts";
import { MAX_PIXELS, MAX_SIDE, type Size } from "../image/image.ts";
import { type Rounding, ROUNDINGS } from "../image/rounding.ts";
import type { Sigma } from "../image/sigma.ts";
import { didYouMean } from "../support/suggest.ts";

/** Reads a value, or throws an error that says what was wanted. */
export type Parser<T> = (text: string) => T;

/** A decimal number within [low, high]. */
export function numberIn(low: number, high: number): Parser<number> {
  return (text) => {
    const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
    if (value >= low && value <= high) return value;
    throw new InvalidArgumentError(`"${text}" is not a number from ${low} to ${high}.`);
  };
}

/** A whole number within [low, high]. */
export function integerIn(low: number, high: number): Parser<number> {
  return (text) => {
    const value = numberIn(low, high)(text);
    if (Number.isInteger(value)) return value;
    throw new InvalidArgumentError(`"${text}" is not a whole number.`);
  };
}

/** One of `choices`, in any letter case. */
export function oneOf<T extends string>(choices: readonly T[]): Parser<T> {
  return (text) => {
    const choice = choices.find((name) => name.toLowerCase() === text.trim().toLowerCase());
    if (choice) return choice;
    throw new InvalidArgumentError(
      `"${text}" is not one of ${choices.join(", ")}.${didYouMean(text, choices)}`,
    );
  };
}

/** A comma-separated list. A repeated flag adds to it. */
export function listOf<T>(parse: Parser<T>): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => {
    const items = text.split(",").map((item) => item.trim()).filter((item) => item);
    if (items.length === 0) throw new InvalidArgumentError("The list is empty.");
    return [...earlier, ...items.map(parse)];
  };
}

/** A list of names and files. A path that has a comma in it may be given on its own. */
export function parseImages(text: string, earlier: string[] = []): string[] {
  return statOf(text) ? [...earlier, text] : listOf(String)(text, earlier);
}

/** A list of profiles, by name or file. */
export const parseProfiles: typeof parseImages = parseImages;

/** A σ that every built-in filter covers. */
export const parseSigma: Parser<number> = numberIn(MIN_SIGMA, MAX_SIGMA);
/** One σ, or σ across and down as `16x4`, of which one may be 0. */
export function parseSigmas(text: string): Sigma {
  const parts = text.normalize("NFKC").split(/[x×*]/i);
  if (parts.length === 1) return parseSigma(text);
  const isZero = (part: string): boolean => part.trim() !== "" && Number(part) === 0;
  const sigmas = parts.map((part) => isZero(part) ? 0 : parseSigma(part));
  if (sigmas.length > 2 || sigmas.every((sigma) => sigma === 0)) {
    throw new InvalidArgumentError(`"${text}" is not a σ such as 16, 16x4 or 16x0.`);
  }
  const [across, down] = sigmas as [number, number];
  return across === down ? across : [across, down];
}

/** A border, by any of its names. */
export function parseBorder(text: string): Border {
  const name = text.trim().toLowerCase();
  return Object.hasOwn(BORDER_ALIASES, name) ? BORDER_ALIASES[name]! : oneOf(BORDERS)(text);
}

/** Where to cut the reference, in σ. */
export const parseTruncate: Parser<number> = numberIn(1, 10);
/** A time in seconds. */
export const parseSeconds: Parser<number> = numberIn(0.001, 1e6);
/** A texture format. */
export const parseFormat: Parser<Format> = oneOf(FORMATS);
/** A way to store floats. */
export const parseRounding: Parser<Rounding> = oneOf(ROUNDINGS);

/** Whether the reference spreads or gathers under a blur map. */
export const parseVarying: Parser<VaryingMode> = oneOf(VARYING_MODES);

/** A scene's name, `none`, or the path of a blur map, which is told by a dot or a slash in it. */
export function parseScene(text: string): string {
  return /[./\\]/.test(text) ? text : oneOf([...SCENE_NAMES, "none"])(text);
}

const NAMED_HEIGHTS = new Map([["4k", "2160p"], ["8k", "4320p"]]);

/** The even width that makes a height 16:9. */
function widescreenWidth(height: number): number {
  return 2 * Math.round(height * 8 / 9);
}

/** `1920x1080` with any sign for times, or a 16:9 size by its height, as `1080p`, or `4K`. */
export function parseSize(text: string): Size {
  const typed = text.normalize("NFKC").trim().toLowerCase();
  const lines = /^(\d+)\s*p$/.exec(NAMED_HEIGHTS.get(typed) ?? typed)?.[1];
  const sides = lines
    ? [`${widescreenWidth(Number(lines))}`, lines]
    : /^(\d+)\s*[x×*]\s*(\d+)$/.exec(typed)?.slice(1);
  if (!sides) throw new InvalidArgumentError(`"${text}" is not a size such as 1920x1080 or 1080p.`);
  const [width, height] = sides.map(integerIn(1, MAX_SIDE)) as [number, number];
  if (width * height <= MAX_PIXELS) return { width, height };
  throw new InvalidArgumentError(`"${text}" is over the limit of ${MAX_PIXELS / 1e6} megapixels.`);
}

/** One of several parts, as `1/4`. */
export function parseShard(text: string): { index: number; count: number } {
  const match = /^(\d+)\s*\/\s*(\d+)$/.exec(text.trim());
  if (!match) throw new InvalidArgumentError(`"${text}" is not a shard such as 1/4.`);
  const count = integerIn(1, 1000)(match[2]!);
  return { index: integerIn(1, count)(match[1]!), count };
}

/** A parameter and its value, as `radius=2`. */
export function parseAssignment(text: string): { name: string; value: number } {
  const [, name, value] = /^\s*(\w+)\s*=(.*)$/.exec(text) ?? [];
  if (!name) {
    throw new InvalidArgumentError(`"${text}" is not a name and a value, such as radius=2.`);
  }
  return { name, value: numberIn(-1e6, 1e6)(value!) };
}
