/**
 * Scores batches of candidates with data-driven compute shaders (Schuster et al. 2020, §3.4).
 *
 * @module
 */
import type { Gpu } from "../../gpu/device.ts";
import { prepare } from "../../gpu/executor.ts";
import { type Binding, covering, type Pass, type Plan } from "../../gpu/plan.ts";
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
      const each = parts.length / batch.length;
      batch.forEach((index, place) => {
        const squares = parts.subarray(place * each, (place + 1) * each).reduce((a, b) => a + b);
        losses[index] = lossOf(this.objective, candidates[index]!, squares);
      });
    }
    return losses;
  }

  #plan(batch: Candidate[]): Plan {
    const side = this.#side;
    const count = Math.max(...batch.map((candidate) => candidate.length));
    const [taps, spans]: [number[], number[]] = [[], []];
    for (const candidate of batch) {
      for (const pass of range(count).map((n) => tapsOf(candidate[n] ?? IDENTITY))) {
        spans.push(taps.length / 4, taps.length / 4 + pass.length);
        for (const tap of pass) taps.push(...tap, 0);
      }
    }
    const read = (buffer: string, element = "f32"): Binding => ({ buffer, element });
    const write = (buffer: string): Binding => ({ buffer, element: "f32", writable: true });
    const lists = { taps: read("taps", "vec4f"), spans: read("spans", "vec2i") };
    const dispatch = (code: string, width: number, bindings: Bindings, current = 0): Pass => ({
      kind: "compute",
      label: "score candidates",
      code,
      ...covering({ width, height: batch.length }, [64, 1]),
      // Batches are sized by their time, so this need only keep the pass from being probed.
      samples: width * batch.length,
      bindings: {
        ...bindings,
        batch: { uniform: { i32: { side, reach: this.objective.reach, passes: count, current } } },
      },
    });

    const cells = { bytes: 4 * side * side * batch.length };
    const [buffers, passes] = this.objective.kind === "spectral"
      ? [{ parts: cells }, [dispatch(spectralError, side * side, {
        ...lists,
        waves: read("waves", "vec2f"),
        wanted: read("wanted", "vec4f"),
        weights: read("weights", "vec2f"),
        cells: write("parts"),
      })]]
      : [{ responses0: cells, responses1: cells, parts: { bytes: cells.bytes / side } }, [
        ...range(count).map((pass) =>
          dispatch(spreadPass, side * side, {
            ...lists,
            before: read(`responses${pass % 2}`),
            after: write(`responses${(pass + 1) % 2}`),
          }, pass)
        ),
        dispatch(spatialError, side, {
          responses: read(`responses${count % 2}`),
          wanted: read("wanted"),
          weights: read("weights"),
          rows: write("parts"),
        }),
      ]];
    return {
      ...COPY,
      buffers: {
        ...this.#tables,
        ...buffers as Plan["buffers"],
        taps: { data: Float32Array.from(taps) },
        spans: { data: Int32Array.from(spans) },
      },
      passes: [...passes, ...COPY.passes],
    };
  }

  [Symbol.dispose](): void {
    this.#workspace?.[Symbol.dispose]();
  }
}
