/**
 * Runs one filter on probe images. The measures see nothing of it but its output.
 *
 * @module
 */
import { type Filter, parameterValueAt } from "../../../filters/filter.ts";
import { prepare } from "../../../gpu/executor.ts";
import type { Plan } from "../../../gpu/plan.ts";
import type { Program } from "../../../gpu/program.ts";
import { Workspace } from "../../../gpu/workspace.ts";
import { floatFormat } from "../../../image/formats.ts";
import type { Image, Size } from "../../../image/image.ts";
import { allFinished } from "../../../support/promises.ts";
import { calibrate } from "../../calibration/calibrate.ts";
import type { BenchContext } from "../../context.ts";
import type { Settings } from "../../results/case.ts";
import { requireBudget } from "../../results/outcome.ts";
import { planCase, renderFinite } from "../../run/blur.ts";

/** What to inspect, and how. */
export interface Subject extends Settings<"blur"> {
  filter: Filter;
  /** The most that one kind of probe may be predicted to take. The default is no limit. */
  budgetMs?: number;
  /** Another version's executor. */
  prepare?: typeof prepare;
}

/** An image to blur, at the subject's σ unless it has its own. */
export interface Probe {
  paint(): Image;
  sigma?: number;
  /** The output may hold NaN, which is otherwise a fault. */
  mayHoldNan?: boolean;
}

/** What the CPU spends to paint, upload and read back a pixel. */
export const HOST_MS_PER_PIXEL = 2e-4;
/** Frames are in flight together, to share the 11 ms of a wait, until they hold this many pixels. */
const PIXELS_IN_FLIGHT = 2 ** 21;

/** One filter, σ and format, ready to blur probes of any size. */
export class ProbeRunner {
  readonly #plans = new Map<string, Plan>();

  constructor(readonly context: BenchContext, readonly subject: Subject) {}

  /** This runner, or one in `rgba16float` for what is too faint to show in 8 bits. */
  inFloat(): ProbeRunner {
    const format = floatFormat(this.subject.format);
    return format === this.subject.format
      ? this
      : new ProbeRunner(this.context, { ...this.subject, format });
  }

  /** The filter's plan for one size, made once. */
  plan({ width, height }: Size, sigma = this.subject.sigma): Plan {
    const { context: { gpu }, subject } = this;
    return this.#plans.getOrInsertComputed(
      `${width} ${height} ${sigma}`,
      () =>
        planCase(gpu, subject.filter, {
          ...subject,
          width,
          height,
          sigma,
          ...this.#animatedTo(sigma),
        }),
    );
  }

  /**
   * A blur that takes σ or a depth is animated in proportion, as a program would do it. Its best value for each
   * σ can jump, and those jumps would count as its popping.
   */
  #animatedTo(sigma: number): { parameter?: { value: number }; levels?: number } {
    const { subject } = this;
    const { parameter, levelsAt } = subject.filter;
    if (levelsAt) {
      return { levels: Math.max(0, levelsAt(subject.sigma) + Math.log2(sigma / subject.sigma)) };
    }
    if (!parameter?.isSigma) return {};
    const value = parameterValueAt(subject.filter, subject)! * sigma / subject.sigma;
    return { parameter: { value: Math.min(value, parameter.max) } };
  }

  /** The time that some frames of one size are likely to take, if that can be told. */
  async predictMs(size: Size, frames: number): Promise<number | undefined> {
    const frameMs = await this.context.predictMs(this.plan(size));
    if (!frameMs) return frameMs;
    return frames * (frameMs + HOST_MS_PER_PIXEL * size.width * size.height);
  }

  /** Throws `UnsupportedError` unless some frames of one size fit the budget. */
  async requireAffordable(size: Size, frames: number): Promise<void> {
    requireBudget(await this.predictMs(size, frames), this.subject.budgetMs ?? Infinity);
  }

  /** Blurs images of one size, and gives what `read` takes from each output. */
  async blurEach<T>(
    size: Size,
    probes: readonly Probe[],
    read: (output: Image) => T,
  ): Promise<T[]> {
    if (probes.length === 0) return [];
    const { format, prepare: compile = prepare } = this.subject;
    using workspace = await Workspace.open(this.context.gpu, {
      image: { width: size.width, height: size.height },
      format,
    });
    const groupSize = Math.ceil(PIXELS_IN_FLIGHT / (size.width * size.height));
    const programs = new Map<number | undefined, Program>();
    const readings: T[] = [];
    for (let first = 0; first < probes.length; first += groupSize) {
      const group = probes.slice(first, first + groupSize);
      for (const { sigma } of group) {
        if (programs.has(sigma)) continue;
        await calibrate(this.context.gpu, this.subject.filter, {
          ...this.subject,
          sigma: sigma ?? this.subject.sigma,
        });
        programs.set(sigma, await compile(workspace, this.plan(size, sigma), { tapTables: true }));
      }
      // A frame is submitted before its first await, so each one reads its own input.
      const frames = group.map(async ({ paint, sigma, mayHoldNan }) => {
        const program = programs.get(sigma)!;
        workspace.setInput(paint());
        return read(await (mayHoldNan ? program.render() : renderFinite(program)));
      });
      readings.push(...await allFinished(frames));
    }
    return readings;
  }
}
