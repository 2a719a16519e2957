import type { Gpu } from "../../gpu/device.ts";
import { prepare } from "../../gpu/executor.ts";
import type { Plan } from "../../gpu/plan.ts";
import { Workspace } from "../../gpu/workspace.ts";
import type { Border } from "../../image/border.ts";
import { type Image, type Size, sizeName } from "../../image/image.ts";
import type { PassSpec } from "../../plugins/pipeline/file.ts";
import { pipelineFilter } from "../../plugins/pipeline/pipeline.ts";
import type { ShaderSource } from "../../plugins/pipeline/plan_builder.ts";
import { DeviceLostError, GpuError, InputError, UnsupportedError } from "../../support/errors.ts";
import { impulse, type Response, responseOf } from "./impulse.ts";

/** Passes, with the value of the one name that sizes them. */
export interface Trial {
  passes: PassSpec[];
  value: number;
  /** The name. The default is `radius`. */
  name?: string;
  /** The samplers' border. The default is clamp. */
  border?: Border;
}

/** Whether an error is the fault of the passes that were tried, so that others may still work. */
export function isFaultOfTrial(error: unknown): error is Error {
  if (error instanceof DeviceLostError) return false;
  return [InputError, GpuError, UnsupportedError].some((kind) => error instanceof kind);
}

/** Runs passes that are in no file yet. */
export class Renderer {
  /** How many images it has been asked for. */
  renderCount = 0;
  readonly #impulses = new Map<string, Image>();

  /** `path` names the pipeline file in errors. */
  constructor(readonly gpu: Gpu, readonly path: string, readonly shadersFor: ShaderSource) {}

  /** A trial's plan for one size of frame. */
  plan({ passes, value, name = "radius", border = "clamp" }: Trial, size: Size): Plan {
    const { capabilities } = this.gpu;
    const file = { id: "trial", parameter: { name, min: 0, max: value }, passes };
    return pipelineFilter(file, this.path, this.shadersFor).plan({
      width: size.width,
      height: size.height,
      sigma: value,
      parameter: value,
      format: capabilities.float32Filterable ? "rgba32float" : "rgba16float",
      border,
      capabilities,
    });
  }

  /** What a trial makes of an image. */
  async render(trial: Trial, image: Image): Promise<Image> {
    this.renderCount++;
    const plan = this.plan(trial, image);
    using workspace = await Workspace.open(this.gpu, { image, format: plan.format });
    const program = await prepare(workspace, plan);
    return await program.render();
  }

  /** A trial's response to a spot of light, unless it comes out black or not finite. */
  async respond(trial: Trial, frame: Size): Promise<Response | undefined> {
    const key = sizeName(frame);
    if (!this.#impulses.has(key)) this.#impulses.set(key, impulse(frame));
    return responseOf(await this.render(trial, this.#impulses.get(key)!));
  }
}
