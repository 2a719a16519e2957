import { borderOf, type Filter, parameterValueAt, shapeFor } from "../../filters/filter.ts";
import { requireWholeLoops } from "../../gpu/counting/count.ts";
import type { Gpu } from "../../gpu/device.ts";
import { prepare } from "../../gpu/executor.ts";
import type { Plan, Rect } from "../../gpu/plan.ts";
import type { Program } from "../../gpu/program.ts";
import { withRounding } from "../../gpu/rounding/with_rounding.ts";
import { withFormats } from "../../gpu/with_formats.ts";
import { type Frame, Workspace } from "../../gpu/workspace.ts";
import { countNonFinite, type Image, type Size } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { GpuError, UnsupportedError } from "../../support/errors.ts";
import { calibrate } from "../calibration/calibrate.ts";
import { type Settings, settingsOf } from "../results/case.ts";
import { requireCoverage } from "./coverage.ts";

/** What a filter is asked for, with a pyramid's depth or its own parameter where that takes the place of σ. */
export type BlurSettings = Settings<"blur"> & {
  levels?: number;
  parameter?: { value: number };
  /** Where a panel lies, in place of the region that it declares. */
  movedRegion?: Rect;
};

/** The plan that gives a case's image. `shape` is the one that its settings name. */
export function planCase(
  gpu: Pick<Gpu, "capabilities">,
  filter: Filter,
  settings: BlurSettings & Size,
  shape?: Shape,
): Plan {
  return withRounding(planAsShipped(gpu, filter, settings, shape), settings.rounding);
}

/** A case's plan without the passes that force a rounding. Time, work and exports go by this. */
export function planAsShipped(
  { capabilities }: Pick<Gpu, "capabilities">,
  filter: Filter,
  settings: BlurSettings & Size,
  shape?: Shape,
): Plan {
  const { shape: _, border: _asked, rounding: _forced, varyingMode: _mode, ...request } =
    settingsOf(
      settings,
      "frame",
      "blur",
    );
  const border = borderOf(filter, settings.border);
  if (filter.borders && !filter.borders.includes(border)) {
    throw new UnsupportedError(`it has no ${border} border, only ${filter.borders.join(", ")}`);
  }
  if (request.sigmaY !== undefined && !filter.takes?.includes("sigmaY")) {
    throw new UnsupportedError("it has one σ for both axes");
  }
  const plan = filter.plan({
    ...request,
    border,
    levels: settings.levels,
    ...settings.movedRegion ? { region: settings.movedRegion } : {},
    parameter: settings.parameter?.value ?? parameterValueAt(filter, settings),
    capabilities,
    ...shapeFor(filter, shape),
  });
  // A plan that names no border mirrors.
  const needsBorder = !plan.border && border !== "mirror";
  return withFormats(needsBorder ? { ...plan, border } : plan, request.intermediate);
}

/** Calibrates a filter. If that fails because a pass leaves texels undrawn, the error says so. */
export async function calibrateCovered(
  gpu: Gpu,
  filter: Filter,
  settings: BlurSettings & Size,
): ReturnType<typeof calibrate> {
  try {
    return await calibrate(gpu, filter, settings);
  } catch (error) {
    if (filter.plugin?.kind === "pipeline" && filter.parameter) {
      const atMax = { ...settings, parameter: { value: filter.parameter.max } };
      await requireCoverage(gpu, filter, planAsShipped(gpu, filter, atMax));
    }
    throw error;
  }
}

/** Runs one filter on one image. With a blur map, `sigma` must be its largest. */
export async function blurOn(
  gpu: Gpu,
  filter: Filter,
  { image, blurMap }: Omit<Frame, "format">,
  settings: BlurSettings,
  shape?: Shape,
): Promise<Image> {
  if (!settings.parameter) await calibrateCovered(gpu, filter, { ...image, ...settings });
  const varying = blurMap ? true : undefined;
  const plan = planCase(gpu, filter, { ...image, ...settings, varying }, shape);
  await requireCoverage(gpu, filter, plan);
  using workspace = await Workspace.open(gpu, { image, blurMap, format: settings.format });
  await requireWholeLoops(workspace, plan);
  const program = await prepare(workspace, plan);
  return await program.render();
}

/** Renders a frame from finite input, and throws if any pixel of the output is not finite. */
export async function renderFinite(program: Program, run?: () => Promise<unknown>): Promise<Image> {
  const output = await program.render(run);
  const bad = countNonFinite(output);
  if (bad > 0) throw new GpuError(`${bad} output pixels are NaN, infinite or were never written`);
  return output;
}
