import type { Filter } from "../../../filters/filter.ts";
import { requireWholeLoops } from "../../../gpu/counting/count.ts";
import type { Plan } from "../../../gpu/plan.ts";
import { type Frame, Workspace } from "../../../gpu/workspace.ts";
import type { Size } from "../../../image/image.ts";
import type { Rendered } from "../../artefacts/probes/rounding.ts";
import { calibrate } from "../../calibration/calibrate.ts";
import type { BenchContext } from "../../context.ts";
import { requireBudget } from "../../results/outcome.ts";
import { type BlurSettings, planCase } from "../../run/blur.ts";
import type { Side } from "../side.ts";

/** One side's version of one filter, which blurs any image. */
export class Version {
  constructor(readonly context: BenchContext, readonly side: Side, readonly filter: Filter) {}

  /** A side's version of a filter, if it has one. */
  static of(context: BenchContext, side: Side, id: string): Version | undefined {
    const filter = side.suite.filters.find((filter) => filter.id === id);
    return filter && new Version(context, side, filter);
  }

  /** The same version as a phone runs it, with its `mediump` and `lowp` values at 16 bits. */
  get onPhone(): Version {
    return new Version(this.context, this.side, this.filter.lowPrecision ?? this.filter);
  }

  /** Its plan for a blur. A filter of one fixed σ gets that σ, whichever is asked for. */
  async plan(size: Size, blur: BlurSettings): Promise<Plan> {
    const { context, filter, side } = this;
    const { sigma, sigmaY } = filter.sigma === undefined ? blur : filter;
    const settings = { ...blur, sigma: sigma!, sigmaY, width: size.width, height: size.height };
    await context.recover();
    if (!settings.parameter) await calibrate(context.gpu, filter, settings);
    return planCase(context.gpu, filter, settings, side.suite.shape);
  }

  /** Blurs an image. Throws if it cannot, or if that would take longer than the budget. */
  async render(input: Omit<Frame, "format">, blur: BlurSettings): Promise<Rendered> {
    const { context, side } = this;
    const varying = input.blurMap ? true : undefined;
    const plan = await this.plan(input.image, { ...blur, varying });
    requireBudget(await context.predictMs(plan, varying && blur.sigma), side.suite.budgetMs);
    using workspace = await Workspace.open(context.gpu, { ...input, format: blur.format });
    await requireWholeLoops(workspace, plan);
    const program = await side.prepare(workspace, plan);
    return { image: await program.render(), plan };
  }
}
