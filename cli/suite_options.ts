import type { Command } from "commander";
import { TRUNCATE } from "../bench/reference.ts";
import { DEFAULT_BUDGET_MS, DEFAULT_SIGMAS, type Suite } from "../bench/suite.ts";
import { CATALOGUE, selectFilters } from "../filters/catalogue.ts";
import { PHOTOGRAPHS } from "../fixtures/photographs.ts";
import { imageSource } from "../fixtures/sources.ts";
import { type Format, type Size, sizeName } from "../image/image.ts";
import { listOf, numberIn, parseFormat, parseSigma, parseSize } from "./values.ts";

export const DEFAULT_OUT = "blurbench-out";

/** The flags that choose what is measured. */
export interface SuiteFlags {
  filters?: string[];
  images?: string[];
  sigma?: number[];
  size?: Size[];
  format?: Format;
  truncate?: number;
  linear?: boolean;
  budget?: number;
  out?: string;
}

/** Adds the flags of {@linkcode SuiteFlags} to a command. */
export function withSuiteFlags(command: Command): Command {
  return command
    .option("--filters <ids>", "filter ids or globs (default: all)", listOf(String))
    .option(
      "--images <names>",
      "standard images or files (default: the photographs)",
      listOf(String),
    )
    .option(
      "--sigma <list>",
      `blur sizes in pixels (default: ${DEFAULT_SIGMAS})`,
      listOf(parseSigma),
    )
    .option("--size <WxH,...>", "measure both quality and time at these sizes", listOf(parseSize))
    .option("--format <format>", "rgba16float (default), rgba8unorm or rgba32float", parseFormat)
    .option("--truncate <n>", `cut the reference at n σ (default: ${TRUNCATE})`, numberIn(1, 10))
    .option("--linear", "decode sRGB before filtering")
    .option(
      "--budget <seconds>",
      `skip a case predicted to take longer (default: ${DEFAULT_BUDGET_MS / 1000})`,
      numberIn(0.001, 1e6),
    )
    .option("--out <dir>", `where to write (default: ${DEFAULT_OUT})`);
}

/** The suite that the flags describe. */
export function suiteOf(flags: SuiteFlags): Suite {
  return {
    filters: flags.filters ? selectFilters(flags.filters) : [...CATALOGUE],
    images: [...new Set(flags.images ?? PHOTOGRAPHS)].map(imageSource),
    sigmas: [...new Set(flags.sigma ?? DEFAULT_SIGMAS)],
    sizes: flags.size && [...new Map(flags.size.map((size) => [sizeName(size), size])).values()],
    format: flags.format ?? "rgba16float",
    truncate: flags.truncate ?? TRUNCATE,
    linear: flags.linear ?? false,
    budgetMs: flags.budget === undefined ? DEFAULT_BUDGET_MS : 1000 * flags.budget,
  };
}
