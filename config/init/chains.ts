/**
 * The lists of shaders that may make up a blur: the files in order, or one file in two forms.
 *
 * @module
 */
import type { PassSpec } from "../../plugins/pipeline/file.ts";
import { unique } from "../../support/numbers.ts";
import type { Draft } from "./candidate.ts";
import { draftOf, type Failure, type Project, relativeTo } from "./drafts.ts";
import { type PassFiles, textOf } from "./files.ts";

/** Shaders in the order that they run. */
export interface Chain {
  drafts: Draft[];
  /** How unlikely it is, on the scale of a role's cost. */
  cost: number;
}

/** What picks one form of a file. */
type Form = Pick<PassSpec, "defines" | "entry">;

const RUNS_FIRST = /down|horiz|(^|_)[xh]$/i;
const RUNS_LAST = /up(?!d)|vertical|(^|_)(vert|[yv])$/i;
const NAMES_AXIS = /dir|axis/i;
/** The most pairs of forms that are compiled. */
const MAX_PAIRS = 4;
const COST_UNSUGGESTED = 2;

function isDraft(outcome: Draft | Failure): outcome is Draft {
  return !("error" in outcome);
}

/** Where a name suggests that its pass runs: -1 for first, 1 for last, and otherwise 0. */
function placeOf(name: string): number {
  if (RUNS_FIRST.test(name)) return -1;
  return RUNS_LAST.test(name) ? 1 : 0;
}

function namesIn(text: string, pattern: RegExp): string[] {
  return unique([...text.matchAll(pattern)].map((match) => match[1]!));
}

function entriesOf(text: string): string[] {
  return namesIn(text, /@(?:fragment|compute)\b[^{;]*?\bfn\s+(\w+)/g);
}

/** The macros that a shader tests and does not define, and its overrides, each with its value for off. */
function switchesOf(text: string): Map<string, false | 0 | "false"> {
  const conditions = namesIn(text, /^\s*#\s*(?:if|elif|else if)(.*)/gm).join("\n");
  const defined = namesIn(text, /#\s*define\s+(\w+)/g);
  const switches = new Map<string, false | 0 | "false">();
  for (const name of namesIn(conditions, /\b([A-Z][A-Z\d_]*)\b/g)) {
    if (defined.includes(name) || /^GL_|^(VERTEX|FRAGMENT)/.test(name)) continue;
    const isTestedForDefinition = new RegExp(`def(ined)?[\\s(]+${name}\\b`).test(conditions);
    switches.set(name, isTestedForDefinition ? false : 0);
  }
  for (const name of namesIn(text, /\boverride\s+(\w+)\s*(?::\s*bool|=\s*(?:true|false))/g)) {
    switches.set(name, "false");
  }
  return switches;
}

/** The pairs of forms that a file may have, with those that names suggest first. */
function pairsOf(text: string): { forms: Form[]; cost: number }[] {
  const entries = entriesOf(text).toSorted((a, b) => placeOf(a) - placeOf(b));
  const switches = switchesOf(text);
  const on = (name: string): string | number => switches.get(name) === "false" ? "true" : 1;
  const form = (onName: string | undefined, names: string[]): Form => ({
    defines: Object.fromEntries(
      names.map((name) => [name, name === onName ? on(name) : switches.get(name)!]),
    ),
  });
  if (entries.length > 1) {
    const firsts = entries.filter((entry) => placeOf(entry) === placeOf(entries[0]!));
    return firsts.flatMap((first, rank) =>
      entries.slice(rank + 1).toReversed().map((last, lastRank) => ({
        forms: [{ entry: first }, { entry: last }],
        cost: 0.1 * lastRank,
      }))
    ).toSorted((a, b) => a.cost - b.cost);
  }
  const names = [...switches.keys()];
  const first = names.find((name) => placeOf(name) < 0);
  const last = names.find((name) => placeOf(name) > 0);
  const pairs = names.map((name) => {
    const forms = [form(name, [name]), form(undefined, [name])];
    const isSuggested = placeOf(name) !== 0 || NAMES_AXIS.test(name);
    return {
      forms: placeOf(name) > 0 ? forms.toReversed() : forms,
      cost: isSuggested ? 0.1 : COST_UNSUGGESTED,
    };
  });
  if (first && last) {
    pairs.push({ forms: [first, last].map((name) => form(name, [first, last])), cost: 0 });
  }
  return pairs.toSorted((a, b) => a.cost - b.cost);
}

/** A pass with the first of its vertex shaders that compiles. */
function draftWithVertex(project: Project, files: PassFiles, form: Form = {}): Draft | Failure {
  let failure: Failure | undefined;
  for (const vertex of files.vertices) {
    const outcome = draftOf(project, {
      shader: relativeTo(project.path, files.shader),
      ...vertex && { vertex: relativeTo(project.path, vertex) },
      ...form,
    });
    if (isDraft(outcome)) {
      if (!failure?.spec.vertex) return outcome;
      const doubt = `${failure.spec.vertex} is left out, since ${failure.error.message}`;
      return { ...outcome, doubts: [...outcome.doubts, doubt] };
    }
    if (!failure || (vertex && !failure.spec.vertex && /vertex/.test(failure.error.message))) {
      failure = outcome;
    }
  }
  return failure!;
}

function chainsOfOne(project: Project, files: PassFiles): Chain[] {
  const chains: Chain[] = [];
  for (const { forms, cost } of pairsOf(textOf(files.shader) ?? "").slice(0, MAX_PAIRS)) {
    const drafts = forms.map((form) => draftWithVertex(project, files, form));
    if (drafts.every(isDraft)) chains.push({ drafts, cost });
  }
  return chains;
}

/** The chains to try. If there is none, each file's pass as far as it got, and the first error. */
export function chainsOf(
  project: Project,
  passFiles: readonly PassFiles[],
): Chain[] | { specs: PassSpec[]; error: Error } {
  const place = ({ shader }: PassFiles): number => placeOf(shader.replace(/^.*[/\\]|\.\w+$/g, ""));
  const ordered = passFiles.length === 2
    ? passFiles.toSorted((a, b) => place(a) - place(b))
    : passFiles;
  const outcomes = ordered.map((files) => draftWithVertex(project, files));
  const chains = ordered.length === 1 ? chainsOfOne(project, ordered[0]!) : [];
  if (outcomes.every(isDraft)) {
    const hasSuggestedPair = chains.some(({ cost }) => cost < COST_UNSUGGESTED);
    chains.push({ drafts: outcomes, cost: hasSuggestedPair ? COST_UNSUGGESTED : 0 });
    if (outcomes.length === 2) chains.push({ drafts: outcomes.toReversed(), cost: 1 });
  }
  if (chains.length > 0) return chains;
  const { error } = outcomes.find((outcome): outcome is Failure => !isDraft(outcome))!;
  return { specs: outcomes.map(({ spec }) => spec), error };
}
