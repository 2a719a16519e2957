/**
 * Writes `filters/cascade/chains.json`: for each preset and eighth of an octave of σ, the chain of
 * least predicted time that meets the preset's demands at both ends. It uses no image and no GPU,
 * and takes a few minutes. Arguments name the presets to search for; the default is all.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import { chainsOf, type Preset } from "../filters/cascade/cascade.ts";
import { MAX_SIGMA, MIN_SIGMA } from "../filters/filter.ts";
import { writeAtomically } from "../host/files.ts";
import { clamp, range } from "../support/numbers.ts";
import type { Limits } from "./cascade/routes.ts";
import { type Demand, search } from "./cascade/search.ts";

/** Up to this σ, each preset keeps to its count of passes. Beyond it, each may take one more. */
const PROMISED_SIGMA = 128;

/** A pass shrinks by over 16 only where a kernel could not otherwise reach far enough. */
function limitsAt(sigma: number, passes: number): Limits {
  const isPromised = sigma <= PROMISED_SIGMA;
  return {
    maxPasses: isPromised ? passes : passes + 1,
    maxShrink: isPromised && sigma > 64 ? 24 : 16,
  };
}

/** Skia is at its best at σ 8 and 16, where it only halves, and `cascade-fast` must match it. */
function fastDb(sigma: number): number {
  if (sigma < 7.5) return 46;
  return sigma < 17 ? 51 : 48;
}

/**
 * From σ 8, float16's own rounding is the larger part of the error. An enlargement in two passes,
 * which pays from σ 20 or so, rounds once more and so leaves less room for the rest.
 */
function cascadeDb(sigma: number): number {
  if (sigma < 20) return clamp(55 + 2 * Math.log2(sigma), 57, 63);
  return sigma < 40 ? 65 : 66.7;
}

/** Each preset's demands at a σ. Photographs score 10 to 18 dB more than the model's image. */
const PRESETS: Record<string, (sigma: number) => Demand> = {
  "cascade-fast": (sigma) => ({ minDb: fastDb(sigma), maxShimmer: 0.05, ...limitsAt(sigma, 3) }),
  "cascade": (sigma) => ({
    minDb: cascadeDb(sigma),
    maxShimmer: 0.035,
    ...limitsAt(sigma, 4),
  }),
  "cascade-fine": (sigma) => ({
    minDb: clamp(62 + 3 * Math.log2(sigma), 64, 75),
    maxShimmer: 0.015,
    ...limitsAt(sigma, 5),
  }),
};

/** The σ at which an eighth of an octave begins. */
function edge(eighth: number): number {
  return Number((MIN_SIGMA * 2 ** (eighth / 8)).toPrecision(3));
}

/** A preset's chains as lines of JSON. Neighbouring ranges with the same chain share a line. */
function chainLines(id: string, demandAt: (sigma: number) => Demand): string[] {
  const rows: { below: number; text: string }[] = [];
  for (const eighth of range(8 * Math.log2(MAX_SIGMA / MIN_SIGMA))) {
    const from = edge(eighth);
    const below = edge(eighth + 1);
    const found = search(from, below, demandAt(from));
    if (!found) throw new Error(`no chain meets the demands of ${id} from σ ${from}`);
    const text = JSON.stringify(found.chain);
    console.log(
      `${id} from σ ${from}: ${found.cost.toFixed(2)}× copy, ${found.db.toFixed(1)} dB ${text}`,
    );
    if (rows.at(-1)?.text === text) rows.pop();
    rows.push({ below, text });
  }
  return rows.map(({ below, text }) => JSON.stringify({ below, ...JSON.parse(text) }));
}

const table = Object.entries(PRESETS).map(([id, demandAt]) => {
  const lines = Deno.args.length === 0 || Deno.args.includes(id)
    ? chainLines(id, demandAt)
    : chainsOf(id as Preset).map((chain) => JSON.stringify(chain));
  return `"${id}": [\n${lines.join(",\n")}\n]`;
});
const path = fileURLToPath(new URL("../filters/cascade/chains.json", import.meta.url));
writeAtomically(path, `{\n${table.join(",\n")}\n}\n`);
