import { Command, Option } from "commander";
import { inspect } from "../bench/artefacts/inspect.ts";
import { artefactLines } from "../bench/artefacts/labels.ts";
import type { Artefacts } from "../bench/artefacts/measures.ts";
import { Lab } from "../bench/lab.ts";
import { missOf } from "../bench/outcome.ts";
import { type Goal, NAMED, recommend, type Recommendation } from "../bench/recommend.ts";
import { planCase } from "../bench/schedule.ts";
import { type Suite, TIMED_SIZE } from "../bench/suite.ts";
import type { MeasuredRow } from "../bench/summary.ts";
import { type Format, type Size, sizeName } from "../image/image.ts";
import { counted, formatDb, formatInterval, formatMs, shellCommand } from "../reports/format.ts";
import { InputError } from "../support/errors.ts";
import { adapterLine } from "./results_table.ts";
import {
  knownFilters,
  type PluginFlags,
  settingsOf,
  SHAPE_HELP,
  suiteOf,
  withPluginFlags,
} from "./suite_options.ts";
import { EXIT, oneLine, Progress, styled, table } from "./terminal.ts";
import {
  listOf,
  numberIn,
  parseBudget,
  parseFormat,
  parseImages,
  parseSigma,
  parseSize,
} from "./values.ts";

interface RecommendFlags extends PluginFlags {
  sigma: number;
  size?: Size;
  minPsnr?: number;
  maxMs?: number;
  filters?: string[];
  images?: string[];
  format?: Format;
  shape?: string;
  budget?: number;
  json?: boolean;
}

/** A filter that is named, with all that is said of it. */
interface Pick extends MeasuredRow {
  /** On the image where it does worst. */
  worstPsnr: number;
  artefacts?: Artefacts;
  /** Why it has no artefact measures. */
  notInspected?: string;
  /** Absent unless it is made of tap passes. */
  exportCommand?: string;
}

export const recommendCommand: Command = withPluginFlags(new Command("recommend"))
  .description("measure on this GPU, and name the filter to ship for a quality or a time")
  .requiredOption("--sigma <s>", "the blur size in pixels", parseSigma)
  .option("--size <WxH>", "the frame to time (default: 1920x1080)", parseSize)
  .option("--min-psnr <dB>", "find the fastest filter that is this good", numberIn(0, 200))
  .addOption(
    new Option("--max-ms <ms>", "find the best filter that is this fast")
      .argParser(numberIn(1e-4, 1e6)).conflicts("minPsnr"),
  )
  .option("--filters <ids>", "filter ids or globs (default: all)", listOf(String))
  .option("--images <names>", "what to score on (default: the photographs)", parseImages)
  .option("--format <format>", "rgba16float (default), rgba8unorm or rgba32float", parseFormat)
  .option("--shape <name>", `a shape in place of the Gaussian: ${SHAPE_HELP}`)
  .option("--budget <seconds>", "skip a case predicted to take longer", parseBudget)
  .option("--json", "print JSON")
  .action(async (flags: RecommendFlags) => {
    const { sigma, size = TIMED_SIZE, minPsnr, maxMs, filters, images, shape, budget } = flags;
    if ((minPsnr ?? maxMs) === undefined) {
      throw new InputError("Say what matters: --min-psnr for a quality, or --max-ms for a time.");
    }
    const goal = minPsnr === undefined ? { maxMs: maxMs! } : { minPsnr };
    const config = settingsOf({ plugin: flags.plugin, config: flags.config });
    const suite = await suiteOf(
      {
        sigma: [sigma],
        scenes: [],
        artefacts: false,
        format: flags.format,
        filters,
        images,
        shape,
        budget,
      },
      await knownFilters(config),
    );

    using lab = await Lab.open();
    const found = await measured(lab, suite, goal, size);
    const picks: Pick[] = [];
    for (const row of found.nearest ? [found.nearest] : found.ranking.slice(0, NAMED)) {
      picks.push(await describe(lab, suite, { ...flags, size }, found, row));
    }
    if (flags.json) {
      const { unmeasured, ruledOut, results: { environment } } = found;
      const [winner = null, ...runnersUp] = found.nearest ? [] : picks;
      const nearest = found.nearest && picks[0];
      const answer = { goal, winner, runnersUp, nearest, unmeasured, ruledOut, environment };
      console.log(JSON.stringify(answer, null, 2));
    } else console.log(advice(goal, found, picks));
    if (found.unmeasured.some(({ status }) => status === "failed")) Deno.exitCode = EXIT.gpuFault;
  });

async function measured(lab: Lab, suite: Suite, goal: Goal, size: Size): Promise<Recommendation> {
  using progress = new Progress();
  return await recommend(lab, suite, { goal, size, onProgress: progress.update });
}

async function describe(
  lab: Lab,
  suite: Suite,
  { sigma, size, shape, plugin = [], config }: RecommendFlags & { size: Size },
  { results }: Recommendation,
  row: MeasuredRow,
): Promise<Pick> {
  const { format, budgetMs } = suite;
  const filter = suite.filters.find(({ id }) => id === row.filter)!;
  const scores = results.quality.filter((entry) => entry.filter === filter.id);
  const pick: Pick = { ...row, worstPsnr: Math.min(...scores.map(({ psnr }) => psnr!)) };
  if (
    planCase(lab, suite, filter, { ...size, sigma }).passes.every(({ kind }) => kind === "taps")
  ) {
    const options = { filter: filter.id, sigma, size: sizeName(size), format, shape, config };
    pick.exportCommand = shellCommand([
      "blurbench",
      "export",
      ...Object.entries(options).flatMap(([key, value]) => value ? [`--${key}`, `${value}`] : []),
      ...plugin.flatMap((file) => ["--plugin", file]),
      ...lab.gpu.capabilities.float32Filterable ? [] : ["--no-float32-filterable"],
      ...["--out", "blur.wgsl"],
    ]);
  }
  if (shape) return { ...pick, notInspected: "artefacts are measured for the Gaussian only" };
  try {
    return { ...pick, artefacts: await inspect(lab, { filter, sigma, format, budgetMs }) };
  } catch (error) {
    return { ...pick, notInspected: missOf(error).reason };
  }
}

function advice(goal: Goal, found: Recommendation, picks: Pick[]): string {
  const { environment } = found.results;
  const [first, second] = picks;
  const aim = "minPsnr" in goal ? `reaches ${goal.minPsnr} dB` : `takes at most ${goal.maxMs} ms`;
  const parts = !first ? ["No filter could be measured."] : [
    styled(
      "bold",
      oneLine(
        found.nearest
          ? `No filter ${aim}. The nearest is ${first.filter}.`
          : `Use ${first.filter}: the ${
            "minPsnr" in goal ? "fastest" : "best"
          } filter that ${aim}.`,
      ),
    ) + `\nσ ${first.sigma}, ${first.size}, ${first.format}`,
    comparison(picks, environment.software),
    ...doubts(goal, first, second),
    first.exportCommand
      ? `Export it with:\n  ${oneLine(first.exportCommand)}`
      : "It has shaders of its own, so there is nothing for `blurbench export` to write.",
  ];
  const notes = [
    ...found.unmeasured.map(({ filter, status, reason }) => `${filter} ${status}: ${reason}`),
    ...picks.flatMap(({ filter, notInspected }) =>
      notInspected ? `${filter}: ${notInspected}` : []
    ),
    ...found.ruledOut.length > 0
      ? [`Left out ${counted(found.ruledOut.length, "filter")} with too much work to win.`]
      : [],
    adapterLine(environment) + (environment.software ? ". Go by the work counts too." : ""),
  ];
  return [...parts, notes.map(oneLine).join("\n")].join("\n\n");
}

function doubts(goal: Goal, first: Pick, second?: Pick): string[] {
  if ("maxMs" in goal) {
    const close = first.timeMs.median <= goal.maxMs && first.timeMs.high > goal.maxMs;
    return close ? ["Its interval reaches past the budget, so it has no time to spare."] : [];
  }
  return second && second.timeMs.low <= first.timeMs.high
    ? [oneLine(`Its interval overlaps that of ${second.filter}, which may be as fast.`)]
    : [];
}

/** A column for each filter. */
function comparison(picks: Pick[], withWork: boolean): string {
  const line = (label: string, cell: (pick: Pick) => string) => ({
    cells: [label, ...picks.map(cell)],
  });
  const linesOf = ({ artefacts, sigma }: Pick) => artefactLines({ ...artefacts, sigma });
  const pixels = ({ size }: Pick): number => size!.split("x").map(Number).reduce((a, b) => a * b);
  const work = [
    line("Passes", ({ work }) => `${work!.passes}`),
    line("Reads a pixel", ({ work }) => work!.samplesPerPixel.toFixed(2)),
    line("Writes a pixel", (pick) => (pick.work!.texelsWritten! / pixels(pick)).toFixed(2)),
  ];
  const artefacts = linesOf(picks[0]!).map(({ label }, index) =>
    line(label, (pick) => {
      const { value, visible } = linesOf(pick)[index]!;
      return visible ? `${value} !` : value;
    })
  );
  const inspected = picks.some((pick) => pick.artefacts);
  const text = table(["", ...picks.map(({ filter }) => filter)], "l".repeat(1 + picks.length), [
    line("Time, ms", ({ timeMs }) => `${formatMs(timeMs.median)} (${formatInterval(timeMs)})`),
    line("PSNR, dB", ({ psnr, worstPsnr }) => `${formatDb(psnr)} (worst ${formatDb(worstPsnr)})`),
    ...withWork ? work : [],
    ...inspected ? artefacts : [],
  ]);
  return inspected ? `${text}\n! is large enough to see.` : text;
}
