import assert from "node:assert/strict";
import { findFilter } from "../../filters/catalogue.ts";
import { imageSource } from "../../host/images/sources.ts";
import { DENO } from "../../host/platform.ts";
import { BenchContext } from "../context.ts";
import { difference } from "../metrics/psnr.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import { OVER_BUDGET } from "../results/outcome.ts";
import type { Environment } from "../results/results.ts";
import { blurOn } from "../run/blur.ts";
import { loadInput } from "../run/suite.ts";
import { machineNote, ratioNote } from "./costs.ts";
import { growthTable, KOSLOFF_SIGMAS, tensorTable } from "./kosloff.ts";
import { pyramidTimesTable } from "./kraus/times_table.ts";
import { KOSLOFF_CLAIMS, KRAUS_TIMES, publishedFor, SPARSE_TABLE } from "./published.ts";
import { reproduce } from "./reproduce.ts";
import { measureSparse, type ScoredTrial } from "./schuster/measure.ts";
import { sparseColumn, sparseTable } from "./schuster/table.ts";
import { type Cell, hasFailure, type PaperTable } from "./table.ts";
import type { Trial } from "./trials.ts";

const adapter = { vendor: "", architecture: "", device: "", description: "Made-up GPU" };
const MACHINE = { adapter, software: false };
const TOO_SLOW = {
  status: "skipped",
  reasonCode: "over-budget",
  reason: `slow: ${OVER_BUDGET}`,
  timeMs: undefined,
} as const;

/** A made-up trial, whose work is in step with its time unless `more` says otherwise. */
function trial(filter: string, ms: number, more: Partial<ScoredTrial> = {}): ScoredTrial {
  return {
    filter,
    sigma: 16,
    width: 1920,
    height: 1080,
    format: "rgba16float",
    status: "ok",
    timeMs: { median: ms, low: 0.99 * ms, high: 1.01 * ms, samples: [] },
    work: { passes: 1, samplesPerPixel: ms },
    ...more,
  };
}

/** The cell under a heading such as "ours ratio", in the first row that begins with `key`. */
function cell({ columns, rows }: PaperTable, key: Cell[], heading: string): Cell | undefined {
  const row = rows.find((row) => key.every((part, at) => row[at] === part))!;
  const value = row[columns.findIndex(({ group, name }) => `${group} ${name}` === heading)];
  return typeof value === "number" ? Number(value.toFixed(4)) : value;
}

/** Trials that take ten times as long as the paper's and score the same, but for `change`. */
function sparseTrials(change: (trial: Trial) => Partial<ScoredTrial> = () => ({})): ScoredTrial[] {
  return SPARSE_TABLE.rows.flatMap(({ width, height }) =>
    SPARSE_TABLE.filters.map((filter) => {
      const { timeMs, psnr } = publishedFor({ filter, width, height });
      const made = trial(filter, 10 * timeMs, { width, height, psnr: Math.min(80, psnr) });
      return { ...made, ...change(made) };
    })
  );
}

Deno.test("a note on a ratio follows the measurements", () => {
  const note = (ours: Trial): string =>
    ratioNote({ name: "a over b", trial: ours, base: trial("b", 1), published: 2 }).join();
  assert.match(note(trial("a", 2.2)), /2.2× here .* 2× in the paper, which is within 25%/);
  assert.match(note(trial("a", 4)), /ours is higher.* 4×, which is nearer to our time/);
  const work = { passes: 1, samplesPerPixel: 2 };
  assert.match(note(trial("a", 1, { work })), /ours is lower.*nearer to the paper’s time/);
  const timeMs = { median: 4, low: 1.5, high: 5, samples: [] };
  assert.match(note(trial("a", 4, { timeMs })), /too noisy/);
  assert.equal(note(trial("a", 4, TOO_SLOW)), "");
});

Deno.test("only a software adapter's times are labelled so", () => {
  assert.match(machineNote({ adapter, software: true }), /software timings/);
  assert.doesNotMatch(machineNote(MACHINE), /software/);
});

Deno.test("Kraus's Table 2 gives each time over that of box2 at one level", () => {
  const trials = Object.keys(KRAUS_TIMES.timesMs).flatMap((filter, place) =>
    [1, 2, 3, 4, 5, 6, 7].map((levels) => trial(filter, 3 * (1 + place) * levels, { levels }))
  );
  const table = pyramidTimesTable(trials, MACHINE);
  assert.equal(cell(table, ["pyramid-quasi", 7], "paper ratio"), 3.775);
  assert.equal(cell(table, ["pyramid-quasi", 7], "ours ratio"), 21);
  assert.match(table.notes.join("\n"), /quasi over pyramid-box2 at 7 levels: 3× here.*higher/);
});

Deno.test("the sparse table claims no difference where there is none", () => {
  const table = sparseTable(sparseTrials(), MACHINE);
  assert.equal(cell(table, ["1920×1080", "dual"], "paper ratio"), 0.2619);
  assert.equal(cell(table, ["1920×1080", "dual"], "ours ratio"), 0.2619);
  assert.equal(cell(table, ["960×540", "sparse-5x5"], "PSNR, dB paper"), 44.65);
  assert.doesNotMatch(table.notes.join("\n"), /higher|lower|darkening|Skipped/);
});

Deno.test("the sparse table names the PSNRs that differ, and a darkening only if there is one", () => {
  const notes = (bias: number): string => {
    const changes: Record<string, Partial<ScoredTrial>> = {
      "dual": { psnr: 50 },
      "gaussian-separable": { psnr: 60, bias },
    };
    const trials = sparseTrials(({ filter }) => changes[filter] ?? {});
    return sparseTable(trials, MACHINE).notes.join("\n");
  };
  assert.match(
    notes(0),
    /higher for dual \(by 12.2 dB\)[^]*lower for gaussian-separable \(by 14.2/,
  );
  assert.match(notes(0), /order by PSNR is gaussian-separable > dual > sparse-5x5/);
  assert.doesNotMatch(notes(-1e-4), /darkening/);
  assert.match(notes(-9e-4), /81% of the squared error of gaussian-separable/);
});

Deno.test("a case with no time gets no number, and a size without its base gets another", () => {
  const table = sparseTable(
    sparseTrials(({ filter, height }) =>
      filter === "gaussian-separable" && height === 2160 ? { ...TOO_SLOW, psnr: undefined } : {}
    ),
    MACHINE,
  );
  for (const heading of ["ours ms", "ours ratio", "PSNR, dB ours"]) {
    assert.equal(cell(table, ["3840×2160", "gaussian-separable"], heading), "skipped");
  }
  assert.equal(cell(table, ["3840×2160", "kawase"], "paper ratio"), 1.4167);
  assert.equal(cell(table, ["3840×2160", "kawase"], "ours ratio"), 1.4167);
  assert.match(table.notes.join("\n"), /ratios are to sparse-5x5[^]*gaussian-separable at 3840/);
  assert.ok(!hasFailure(table));
  const failed = { status: "failed", reason: "lost", timeMs: undefined } as const;
  assert.ok(hasFailure(sparseTable(sparseTrials(() => failed), MACHINE)));
});

Deno.test("a run's own times give the 1080p column only where they are the paper's case", () => {
  const column = (more: Partial<Trial>): PaperTable | undefined =>
    sparseColumn({
      environment: MACHINE as Environment,
      timing: [trial("dual", 3, more), trial("kawase", 12, more), trial("copy", 1)]
        .map((entry) => ({ ...entry, family: "baseline" })),
    });
  assert.equal(cell(column({})!, ["dual"], "ours ratio"), 0.25);
  assert.equal(cell(column({})!, ["dual"], "paper ratio"), 0.2785);
  for (const other of [{ sigma: 4 }, { width: 1080 }, { shape: "disc" }, TOO_SLOW]) {
    assert.equal(column(other), undefined);
  }
});

Deno.test("Kosloff's tables fit the growth of cost, and name what departs from his", () => {
  const trials = KOSLOFF_CLAIMS.flatMap(({ filter, exponent, seconds = 1 }) =>
    KOSLOFF_SIGMAS.map((sigma) => {
      const power = filter === "spread-rectangle" ? 1 : exponent;
      const skipped = filter === "spread-direct" && sigma > 4;
      return trial(filter, seconds * sigma ** power, { sigma, ...skipped ? TOO_SLOW : {} });
    })
  );
  const growth = growthTable(trials, MACHINE);
  assert.equal(cell(growth, ["spread-direct"], "grows as σ to the power our time"), 2);
  assert.equal(cell(growth, ["spread-direct"], "our ms σ 8"), "skipped");
  const departures = growth.notes.filter((note) => note.startsWith("The time of"));
  assert.equal(departures.length, 1);
  assert.match(departures[0]!, /spread-rectangle goes as σ\^1.00, where he gives a constant/);

  const tensor = tensorTable(trials, MACHINE);
  assert.equal(cell(tensor, ["tensor-polynomial"], "paper ratio"), 0.108);
  assert.equal(cell(tensor, ["tensor-polynomial"], "our ratio σ 16"), 0.108);
  assert.match(tensor.notes.join("\n"), /At σ 4, .* is his:/);
});

Deno.test("the sparse paper's filters are scored against the 3σ reference", async () => {
  using context = await BenchContext.open(DENO);
  const size = { width: 32, height: 16 };
  const trials = await measureSparse(context, { budgetMs: Infinity }, [size]);
  assert.deepEqual(trials.map(({ status }) => status), Array(6).fill("ok"));

  const format = "rgba16float";
  const image = await loadInput({ format, linear: false }, imageSource("astronaut"), size);
  const output = await blurOn(context.gpu, findFilter("kawase"), { image }, { sigma: 16, format });
  const { psnr } = difference(output, gaussianReference(image, 16, 3));
  assert.equal(trials.find(({ filter }) => filter === "kawase")!.psnr, psnr);
});

Deno.test("a table that cannot be measured does not take the others with it", async () => {
  using context = await BenchContext.open(DENO);
  let calls = 0;
  context.recover = () =>
    calls++ === 0 ? Promise.reject(new Error("no adapter")) : Promise.resolve();
  const partial = await reproduce(context, ["kraus-2", "kosloff"], { budgetMs: 0 });
  assert.deepEqual(partial.tables.map(({ id }) => id), ["kosloff", "kosloff-tensor"]);
  assert.deepEqual(partial.faults, ["Cannot measure table kraus-2: no adapter"]);
});
