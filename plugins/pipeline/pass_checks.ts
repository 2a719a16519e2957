/**
 * Refuses a pass that would run as something other than what was written.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import type { PassSpec } from "./file.ts";
import { type PassShaders, type Resource, resourcesOf } from "./reflect.ts";

const VERTEX_KEYS = ["vertices", "topology"] as const;
const FRAGMENT_KEYS = ["vertex", "blend", "scissor", "viewport", ...VERTEX_KEYS] as const;

/** Throws unless a pass's keys and its shaders' stages, results and samplers suit one another. */
export function requireRunnable(spec: PassSpec, shaders: PassShaders): void {
  if (shaders.main.stage === "compute") requireCompute(spec, shaders);
  else requireFragment(spec, shaders);
  requireFilters(spec, shaders);
}

/** The distinct names of a pass's resources of one kind. */
export function namesOf(shaders: PassShaders, kind: Resource["kind"]): string[] {
  const resources = resourcesOf(shaders).filter((resource) => resource.kind === kind);
  return unique(resources.map(({ name }) => name));
}

function requireCompute(spec: PassSpec, shaders: PassShaders): void {
  const stray = FRAGMENT_KEYS.find((key) => spec[key] !== undefined);
  if (stray) throw new InputError(`a compute shader has no "${stray}"`);
  const stored = namesOf(shaders, "storageTexture");
  if (stored.length === 1) return;
  throw new InputError(
    `a compute pass writes one storage texture, and this one has ${stored.join(" and ") || "none"}`,
  );
}

function requireFragment(spec: PassSpec, shaders: PassShaders): void {
  if (spec.workgroups) throw new InputError('only a compute shader has "workgroups"');
  const [stored] = namesOf(shaders, "storageTexture");
  if (stored) {
    throw new InputError(`"${stored}" is a storage texture, which only a compute pass may write`);
  }
  if (shaders.vertex) return;
  const stray = VERTEX_KEYS.find((key) => spec[key] !== undefined);
  if (stray) throw new InputError(`"${stray}" needs a vertex shader: name it in "vertex"`);
  const unfed = shaders.main.inputs?.find(({ location, components }) =>
    location !== 0 || components !== 2
  );
  if (unfed) {
    throw new InputError(
      `only a vertex shader can say what "${unfed.name}" holds. Name it in "vertex"`,
    );
  }
}

/** A texture that is read through two samplers is read in two ways, which no default can know. */
function requireFilters({ filter }: PassSpec, shaders: PassShaders): void {
  if (typeof filter === "string") return;
  const samplers = namesOf(shaders, "sampler");
  if (!filter && samplers.length <= Math.max(1, namesOf(shaders, "texture").length)) return;
  const culprit = Object.keys(filter ?? {}).find((name) => !samplers.includes(name)) ??
    samplers.find((name) => !Object.hasOwn(filter ?? {}, name));
  if (culprit === undefined) return;
  throw new InputError(
    `"filter" must say "linear" or "nearest" for each of the shader's samplers, which are ` +
      `${samplers.join(", ") || "none"}; see "${culprit}"`,
  );
}
