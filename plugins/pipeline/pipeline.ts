/**
 * From a pipeline file to a filter, whose plan is the file's passes with their repeats unrolled.
 *
 * @module
 */
import { type BlurRequest, CUSTOM_FAMILY, type Filter } from "../../filters/filter.ts";
import { withMipmaps } from "../../gpu/mipmaps/with_mipmaps.ts";
import type { Plan } from "../../gpu/plan.ts";
import { InputError, UnsupportedError } from "../../support/errors.ts";
import { range, unique } from "../../support/numbers.ts";
import { declaredMembers, regionVariables } from "../declarations.ts";
import { evaluate, type Expression, type Variables } from "./expression.ts";
import type { PassSpec, PipelineFile } from "./file.ts";
import {
  givenSources,
  readsBlurMap,
  requireGivenSources,
  type StoredImage,
} from "./given_sources.ts";
import { MAX_PASSES, PlanBuilder, type ShaderSource } from "./plan_builder.ts";

/** An entry in a file's `passes`: one pass, or a group that repeats together. */
type Step = PipelineFile["passes"][number];

/** The filter that a pipeline file describes. `path` names the file in errors. */
export function pipelineFilter(
  file: PipelineFile,
  path: string,
  shadersFor: ShaderSource,
  images: Record<string, StoredImage> = {},
): Filter {
  const { id, border, parameter } = file;
  const shaderFiles = unique(specsOf(file).map(({ shader }) => shader));
  const takesSigmaY = !parameter && /\bsigmaY\b/.test(JSON.stringify(file.passes));
  const takesBlurMap = readsBlurMap(specsOf(file));
  const takes = [
    ...takesSigmaY ? ["sigmaY" as const] : [],
    ...takesBlurMap ? ["blurMap" as const] : [],
  ];
  requireGivenSources(file, path, specsOf(file));
  const declared = declaredMembers(file, { path, takesBlurMap });
  return {
    ...declared,
    id,
    family: CUSTOM_FAMILY,
    summary: file.summary ?? `The pipeline of ${shaderFiles.join(", ")}.`,
    sigma: file.sigma,
    borders: border && [border],
    takes: takes.length > 0 ? takes : undefined,
    parameter: parameter && { ...parameter, found: new Map() },
    plan(request): Plan {
      if (file.sigma !== undefined && request.sigma !== file.sigma) {
        throw new UnsupportedError(`it stands for σ ${file.sigma} only`);
      }
      const region = declared.region && (request.region ?? declared.region(request));
      const given = givenSources({ file, path, images }, specsOf(file), request);
      const builder = new PlanBuilder({ ...request, region }, shadersFor, given);
      const variables = { ...variablesOf(file, request), ...region && regionVariables(region) };
      for (const [index, step] of file.passes.entries()) {
        try {
          addStep(builder, step, variables);
          if (index === file.passes.length - 1) builder.requireWholeResult();
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          const sentence = error.message.replace(/[^.?]$/, "$&.");
          throw new InputError(`${path}, pass ${index + 1}: ${sentence}`);
        }
      }
      return withMipmaps(builder.finish());
    },
  };
}

/** Each pass that a file describes, once. */
export function specsOf({ passes }: PipelineFile): PassSpec[] {
  return passes.flatMap((step) => step.passes ?? [step as PassSpec]);
}

/** The names that all of a file's arithmetic may use. */
function variablesOf({ parameter }: PipelineFile, request: BlurRequest): Variables {
  const { sigma, sigmaY = sigma, width: imageWidth, height: imageHeight } = request;
  const variables = { sigma, sigmaX: sigma, sigmaY, imageWidth, imageHeight };
  return parameter ? { ...variables, [parameter.name]: request.parameter! } : variables;
}

/** Adds every repeat of a step, which `i` counts. In a group, `j` counts each pass's own repeats. */
function addStep(builder: PlanBuilder, step: Step, variables: Variables): void {
  const specs = step.passes ?? [{ ...step, repeat: undefined } as PassSpec];
  for (const i of repeatIndices(step.repeat, { ...variables, ...builder.previousSize })) {
    for (const spec of specs) {
      for (const j of repeatIndices(spec.repeat, { ...variables, ...builder.previousSize, i })) {
        builder.add(spec, { ...variables, i, j });
      }
    }
  }
}

function repeatIndices(repeat: Expression | undefined, variables: Variables): number[] {
  const count = Math.round(evaluate(repeat ?? 1, variables));
  if (count <= MAX_PASSES) return range(Math.max(0, count));
  throw new InputError(`it repeats ${count} times, and the limit is ${MAX_PASSES}`);
}
