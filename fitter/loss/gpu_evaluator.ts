/**
 * Scores batches of candidates with data-driven compute shaders (Schuster et al. 2020, §3.4).
 *
 * @module
 */
import type { Gpu } from "../../gpu/device.ts";
import { prepare } from "../../gpu/executor.ts";
import { type Binding, dispatchCovering, type Pass, type Plan } from "../../gpu/plan.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { createImage } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { planStages } from "../../filters/taps/chain.ts";
import { centre } from "../../filters/taps/patterns.ts";
import { type Candidate, reachOf, tapsOf } from "../search/candidate.ts";
import { lossOf, type Objective } from "./objective.ts";
import type { Evaluator } from "./scorer.ts";
import spatialError from "./spatial_error.wgsl" with { type: "text" };
import { wavesOf } from "./spectral_error.ts";
import spectralError from "./spectral_error.wgsl" with { type: "text" };
import spreadPass from "./spread_pass.wgsl" with { type: "text" };

type Bindings = Record<string, Binding>;

/** The shape of one batch of candidates. */
interface Batch {
  /** How many candidates it has. */
  size: number;
  /** The side of the square of pixels or frequencies that each is scored over. */
  side: number;
  reach: number;
  /** The most passes that any has. */
  passes: number;
}

const TAP_BINDINGS: Bindings = { taps: read("taps", "vec4f"), spans: read("spans", "vec2i") };
/** A plan needs an image, and must write one. These have no use for either. */
const FRAME = { width: 1, height: 1, format: "rgba8unorm" } as const;
const COPY = planStages(FRAME, [{ label: "unused output", taps: centre() }]);
/** A workspace keeps its scratch memory, but also every batch's taps, so it is replaced at times. */
const BATCHES_PER_WORKSPACE = 64;
const MAX_CELLS_PER_BATCH = 2 ** 24;
const IDENTITY = Float64Array.of(0, 0, 1);

/** Scores candidates on the GPU. */
export class GpuEvaluator implements Evaluator, Disposable {
  readonly #side: number;
  readonly #tables: Plan["buffers"];
  #workspace?: Workspace;
  #batches = 0;

  constructor(readonly gpu: Gpu, readonly objective: Objective) {
    const spectral = objective.kind === "spectral";
    this.#side = spectral ? objective.frequencies.length : 2 * objective.reach + 1;
    this.#tables = {
      wanted: { data: Float32Array.from(objective.target) },
      weights: { data: Float32Array.from(objective.weights) },
      ...spectral && { waves: { data: Float32Array.from(wavesOf(objective)) } },
    };
  }

  async losses(candidates: Candidate[], deadline: number): Promise<number[]> {
    const losses = candidates.map(() => Infinity);
    const waiting = [...candidates.keys()]
      .filter((index) => reachOf(candidates[index]!) < this.objective.reach);
    while (waiting.length > 0 && Date.now() < deadline) {
      const batch = waiting.splice(0, Math.ceil(MAX_CELLS_PER_BATCH / this.#side ** 2));
      if (this.#batches++ % BATCHES_PER_WORKSPACE === 0) {
        this[Symbol.dispose]();
        this.#workspace = await Workspace.open(this.gpu, { ...FRAME, image: createImage(FRAME) });
      }
      const plan = this.#plan(batch.map((index) => candidates[index]!));
      const program = await prepare(this.#workspace!, plan);
      const parts = new Float32Array((await program.compute(["parts"]))[0]!);
      const partsEach = parts.length / batch.length;
      batch.forEach((index, place) => {
        const first = place * partsEach;
        const squares = parts.subarray(first, first + partsEach).reduce((a, b) => a + b);
        losses[index] = lossOf(this.objective, candidates[index]!, squares);
      });
    }
    return losses;
  }

  /** A plan that leaves each candidate's squared error, in parts to be summed, in `parts`. */
  #plan(candidates: Candidate[]): Plan {
    const batch: Batch = {
      size: candidates.length,
      side: this.#side,
      reach: this.objective.reach,
      passes: Math.max(...candidates.map((candidate) => candidate.length)),
    };
    const scoring = this.objective.kind === "spectral" ? spectralWork(batch) : spatialWork(batch);
    return {
      ...COPY,
      buffers: { ...this.#tables, ...scoring.buffers, ...tapTables(candidates, batch.passes) },
      passes: [...scoring.passes, ...COPY.passes],
    };
  }

  [Symbol.dispose](): void {
    this.#workspace?.[Symbol.dispose]();
  }
}

/** Every tap in one list, and the span of it that each pass has. Short candidates are padded. */
function tapTables(candidates: Candidate[], passes: number): Plan["buffers"] {
  const taps: number[] = [];
  const spans: number[] = [];
  for (const candidate of candidates) {
    for (const pass of range(passes)) {
      const first = taps.length / 4;
      for (const tap of tapsOf(candidate[pass] ?? IDENTITY)) taps.push(...tap, 0);
      spans.push(first, taps.length / 4);
    }
  }
  return { taps: { data: Float32Array.from(taps) }, spans: { data: Int32Array.from(spans) } };
}

/** One dispatch, which finds the error at each frequency. */
function spectralWork(batch: Batch): Pick<Plan, "buffers" | "passes"> {
  const cells = batch.side ** 2;
  const pass = dispatch(batch, { code: spectralError, width: cells }, {
    ...TAP_BINDINGS,
    waves: read("waves", "vec2f"),
    wanted: read("wanted", "vec4f"),
    weights: read("weights", "vec2f"),
    cells: write("parts"),
  });
  return { buffers: { parts: { bytes: 4 * cells * batch.size } }, passes: [pass] };
}

/** A dispatch that spreads the responses for each pass, then one that finds each row's error. */
function spatialWork(batch: Batch): Pick<Plan, "buffers" | "passes"> {
  const { side, size, passes } = batch;
  const spreads = range(passes).map((current) =>
    dispatch(batch, { code: spreadPass, width: side * side, current }, {
      ...TAP_BINDINGS,
      before: read(`responses${current % 2}`),
      after: write(`responses${(current + 1) % 2}`),
    })
  );
  const errors = dispatch(batch, { code: spatialError, width: side }, {
    responses: read(`responses${passes % 2}`),
    wanted: read("wanted"),
    weights: read("weights"),
    rows: write("parts"),
  });
  const responses = { bytes: 4 * side * side * size };
  return {
    buffers: { responses0: responses, responses1: responses, parts: { bytes: 4 * side * size } },
    passes: [...spreads, errors],
  };
}

/** Runs `code` `width` times for each candidate. `current` is the candidates' pass to apply. */
function dispatch(
  { size, side, reach, passes }: Batch,
  { code, width, current = 0 }: { code: string; width: number; current?: number },
  bindings: Bindings,
): Pass {
  return {
    kind: "compute",
    label: "score candidates",
    code,
    ...dispatchCovering({ width, height: size }, [64, 1]),
    // Batches are sized by their time, so this need only keep the pass from being probed.
    samples: width * size,
    bindings: { ...bindings, batch: { uniform: { i32: { side, reach, passes, current } } } },
  };
}

function read(buffer: string, element = "f32"): Binding {
  return { buffer, element };
}

function write(buffer: string): Binding {
  return { buffer, element: "f32", writable: true };
}
