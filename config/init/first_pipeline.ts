/**
 * A first pipeline file for a user's shaders, found by trying ways to run them.
 *
 * @module
 */
import { basename, dirname, extname, join, sep } from "node:path";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { Gpu } from "../../gpu/device.ts";
import { shaderSource } from "../../host/importer/pipeline.ts";
import { splitReference } from "../../host/importer/source/shader_text.ts";
import type { Border } from "../../image/border.ts";
import { type PassSpec, PIPELINE_VERSION, type PipelineFile } from "../../plugins/pipeline/file.ts";
import type { ShaderSource } from "../../plugins/pipeline/plan_builder.ts";
import type { PassShaders } from "../../plugins/pipeline/reflect.ts";
import { GpuError, InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import type { Platform } from "../../support/platform.ts";
import { ownBorder } from "./border.ts";
import { type Candidate, isPyramid, LAYOUTS } from "./candidate.ts";
import { type Chain, chainsOf } from "./chains.ts";
import { type Project, relativeTo } from "./drafts.ts";
import { passFilesOf } from "./files.ts";
import { assumedReach, measureReach, type Reach } from "./reach.ts";
import { Renderer } from "./renderer.ts";
import { likeliestCandidate, search } from "./search.ts";

/** A pipeline file, and what is known of it. */
export interface FirstPipeline {
  /** Where it belongs. */
  path: string;
  file: PipelineFile;
  /** The σ to put in a config. */
  sigmas: number[];
  /** What running it showed, as sentences. */
  findings: string[];
  /** What running it could not show, as sentences. */
  doubts: string[];
  /** Why it does not run as it stands. */
  error?: Error;
}

/** All of a first pipeline that depends on its shaders' contents. */
interface Outcome extends Pick<FirstPipeline, "findings" | "doubts" | "error"> {
  reach: Reach;
  border?: Border;
}

/** The pipeline's name: its one file's, or what its files' names start with. */
function nameOf(files: readonly string[]): string {
  const [first, ...rest] = unique(files.map((file) => basename(file, extname(file))));
  if (rest.length === 0) return first!;
  let shared = first!;
  while (!rest.every((name) => name.startsWith(shared))) shared = shared.slice(0, -1);
  return /^(.{3,})[._-]/.exec(shared)?.[1] ?? "blur";
}

/** Translates each request once. */
function remembering(shadersFor: ShaderSource): ShaderSource {
  const known = new Map<string, PassShaders>();
  return (request) => {
    const key = JSON.stringify(request);
    if (!known.has(key)) known.set(key, shadersFor(request));
    return known.get(key)!;
  };
}

function doubtsOf({ drafts, layout, roles }: Candidate): string[] {
  const doubts = unique(drafts.flatMap((draft) => draft.doubts));
  const constants: string[] = [];
  for (const [name, { doubt, meaning, isConstant }] of roles) {
    if (isConstant) constants.push(`${name} is ${meaning}`);
    if (doubt) doubts.push(`${name} ${doubt}.`);
  }
  if (constants.length > 0) doubts.push(`${constants.join(", ")}: put in what your engine does.`);
  if (layout === "kawase") {
    doubts.push("Your engine chooses the number of passes, and their offsets.");
  }
  if (isPyramid(layout)) {
    doubts.push("Your engine chooses the number of levels, and whose texels an offset counts.");
  }
  return doubts;
}

function findingsOf({ drafts, roles }: Candidate): string[] {
  const vertices = unique(drafts.flatMap(({ spec }) => spec.vertex ?? []));
  return [
    ...vertices.map((vertex) => `${vertex} is its vertex shader.`),
    ...[...roles].filter(([, role]) => !role.isConstant)
      .map(([name, { meaning }]) => `${name} is ${meaning}.`),
  ];
}

async function tryChains(renderer: Renderer, chains: readonly Chain[]): Promise<Outcome> {
  const verdict = await search(renderer, chains);
  const { candidate, faults, error } = verdict;
  const doubts = doubtsOf(candidate);
  if (error) return { reach: assumedReach(candidate), findings: [], doubts, error };
  if (faults.length > 0) {
    doubts.unshift(
      `Nothing that was tried gave a plain, round blur. This came closest, but ${
        faults.join(", and ")
      }.`,
    );
  }
  if (!verdict.isBlur) return { reach: assumedReach(candidate), findings: [], doubts };

  const reach = await measureReach(renderer, verdict);
  const border = await ownBorder(renderer, verdict);
  const shape = faults.length > 0 ? "" : ", and gives a round, centred blur of gain 1";
  const findings = [`It is ${LAYOUTS[candidate.layout]}${shape}.`, ...findingsOf(candidate)];
  if (reach.finding) findings.push(reach.finding);
  else doubts.push("Its range of σ could not be measured.");
  if (border) findings.push(`It makes its own border: ${border}.`);
  else doubts.push('Its border is the sampler\'s. Change "border" unless your engine clamps.');
  return { reach, border, findings, doubts };
}

function notCompiled(passes: PassSpec[], error: Error): Outcome {
  return { reach: { passes, sigmas: [] }, findings: [], doubts: [], error };
}

async function tryProject(platform: Platform, project: Project, chains: Chain[]): Promise<Outcome> {
  try {
    using gpu = await Gpu.open(platform);
    return await tryChains(new Renderer(gpu, project.path, project.shadersFor), chains);
  } catch (error) {
    if (!(error instanceof GpuError)) throw error;
    const candidate = likeliestCandidate(chains);
    const doubt = `It was not run, so all of it is a guess from names. ${error.message}`;
    const doubts = [doubt, ...doubtsOf(candidate)];
    return { reach: assumedReach(candidate), findings: [], doubts };
  }
}

/** Finds how to run some shaders. It gives a file even if they do not compile, or there is no GPU. */
export async function firstPipeline(
  references: readonly string[],
  platform: Platform,
): Promise<FirstPipeline> {
  const passFiles = passFilesOf(references);
  const files = passFiles.map(({ shader }) => splitReference(shader).file);
  const name = nameOf(files);
  // A file among installed packages would be lost, and could not be committed.
  const folder = files[0]!.split(/[/\\]/).includes("node_modules") ? "." : dirname(files[0]!);
  const path = join(folder, `${name}.json`).replaceAll(sep, "/");
  const specs = passFiles.map(({ shader }) => ({ shader: relativeTo(path, shader) }));

  let outcome: Outcome;
  try {
    const project = { path, shadersFor: remembering(await shaderSource(path, specs)) };
    const chains = chainsOf(project, passFiles);
    outcome = Array.isArray(chains)
      ? await tryProject(platform, project, chains)
      : notCompiled(chains.specs, chains.error);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    outcome = notCompiled(specs, error);
  }

  const { reach: { sigma, sigmas, parameter, passes }, border = "clamp", ...notes } = outcome;
  const plainName = name.replace(/[\s,*?\p{Cc}]+/gu, "-").slice(0, 90);
  const isBuiltIn = CATALOGUE.some(({ id }) => id === plainName.toLowerCase());
  const id = isBuiltIn ? `my-${plainName}` : plainName;
  const file: PipelineFile = {
    schemaVersion: PIPELINE_VERSION,
    id,
    border,
    sigma,
    parameter,
    passes,
  };
  return { path, file, sigmas, ...notes };
}
