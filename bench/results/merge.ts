/**
 * Joins shards into one run. It works on the stored JSON, so that unknown fields survive.
 *
 * @module
 */
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { isEqual } from "../../support/json.ts";
import { unique } from "../../support/numbers.ts";
import { machineOf } from "../history/machine.ts";
import { type CaseIdentity, caseKey, caseName } from "./case.ts";
import { parseResults } from "./parse.ts";
import { type Results, timedTogether } from "./results.ts";

/** A results file as it was stored. */
export interface Shard {
  path: string;
  value: unknown;
}

type Fields = Record<string, unknown>;

/** The lists in which `caseKey` alone tells one case from another. */
const CASE_LISTS = [
  "quality",
  "timing",
  "sceneQuality",
  "sceneTiming",
  "artefacts",
  "sceneArtefacts",
];
/** The text fields that say how a case went, and not what it is. */
const OUTCOME_FIELDS = ["status", "reason", "reasonCode", "timer"];

interface ParsedShard {
  path: string;
  fields: Fields;
  results: Results;
}

/** The JSON of one run that holds every case of `shards`, of which there must be at least one. */
export function mergeResults(shards: readonly Shard[]): Fields {
  const parsed = shards.map(({ path, value }) => (
    { path, fields: value as Fields, results: parseResults(value, path) }
  ));
  const first = parsed[0]!;
  requireAlike(parsed);
  const groups = parsed.flatMap(({ results }) => timedTogether(results));
  const distinctGroups = new Map(groups.map((keys) => [keys.join(), keys]));
  const environments = parsed.map(({ results }) => results.environment);
  const dates = environments.map(({ date }) => date).sort((a, b) => Date.parse(a) - Date.parse(b));
  const merged: Fields = {
    environment: {
      ...first.fields.environment as Fields,
      cpu: unique(environments.map(({ cpu }) => cpu)).join("; "),
      date: dates[0],
    },
    command: withoutShard(first.results.command),
    // Runs of different settings can be merged too, and then theirs are worked out on reading.
    settings: parsed.every(({ fields }) => isEqual(fields.settings, first.fields.settings))
      ? first.fields.settings
      : undefined,
    timedTogether: [...distinctGroups.values()],
  };
  const names = new Set(parsed.flatMap(({ fields }) => Object.keys(fields)));
  const joined = [...names].filter((name) => !Object.hasOwn(merged, name))
    .map((name) => [name, mergeField(name, parsed)]);
  return { ...first.fields, ...Object.fromEntries(joined), ...merged };
}

function refusal(a: string, b: string, why: string): InputError {
  return new InputError(`Cannot merge "${a}" and "${b}": ${why}. Merge the shards of one run.`);
}

/** What shards must agree on. A shard with no quality case has no reference. */
function factsOf({ environment, quality, timing }: Results): Record<string, string | undefined> {
  const { commit, dirty, timer, blurbench, rounding } = environment;
  const references = quality.map(({ truncate = DEFAULTS.truncate, linear, shape }) =>
    `${shape ?? `cut at ${truncate}σ`}${linear ? " in linear light" : ""}`
  );
  return {
    environments: [...Object.values(machineOf(environment)), `${timer} timer`].join(", "),
    "roundings of the adapter": rounding,
    commits: `${commit ?? "none"}${dirty ? " with uncommitted changes" : ""}`,
    "versions of blurbench": blurbench,
    references: unique(references).sort().join(" and ") || undefined,
    shapes: timing[0] && (timing[0].shape ?? "Gaussian"),
  };
}

function requireAlike(shards: ParsedShard[]): void {
  const seen = new Map<string, { path: string; fact: string }>();
  for (const { path, results } of shards) {
    for (const [name, fact] of Object.entries(factsOf(results))) {
      if (fact === undefined) continue;
      const other = seen.get(name) ?? { path, fact };
      if (other.fact !== fact) {
        throw refusal(other.path, path, `they have different ${name} (${other.fact}; ${fact})`);
      }
      seen.set(name, other);
    }
  }
}

/** A field's lists joined with each item once, or its one value. Throws where shards conflict. */
function mergeField(name: string, shards: ParsedShard[]): unknown {
  const holders = shards.filter(({ fields }) => Object.hasOwn(fields, name));
  const isList = holders.every(({ fields }) => Array.isArray(fields[name]));
  const itemsByKey = new Map<string, { path: string; item: unknown }>();
  for (const { path, fields } of holders) {
    for (const item of isList ? fields[name] as unknown[] : [fields[name]]) {
      const { key, label } = isList ? identify(name, item) : { key: name, label: `"${name}"` };
      const other = itemsByKey.get(key) ?? { path, item };
      if (!isEqual(other.item, item)) {
        throw refusal(other.path, path, `they conflict over ${label}`);
      }
      itemsByKey.set(key, other);
    }
  }
  const items = [...itemsByKey.values()].map(({ item }) => item);
  return isList ? items : items[0];
}

/** In a list that this release does not know, a case's other text fields identify it too. */
function identify(list: string, item: unknown): { key: string; label: string } {
  const fields = Object(item) as Fields;
  if (typeof fields.filter !== "string") {
    const key = JSON.stringify((list === "profiles" ? fields.name : fields.id) ?? item);
    return { key, label: `${key} in ${list}` };
  }
  const entry = item as CaseIdentity;
  if (CASE_LISTS.includes(list)) {
    return { key: caseKey(entry), label: `the ${list} of ${caseName(entry)}` };
  }
  if (list === "predictions") {
    const label = `the prediction of ${caseName(entry)}, for ${fields.profile}`;
    return { key: `${caseKey(entry)} ${fields.profile}`, label };
  }
  const texts = Object.entries(fields)
    .filter(([name, value]) => typeof value === "string" && !OUTCOME_FIELDS.includes(name));
  return {
    key: caseKey(entry) + JSON.stringify(texts.sort()),
    label: `${entry.filter} in ${list}`,
  };
}

function withoutShard(command: string[]): string[] {
  return command.filter((word, i) => !/^--shard(=|$)/.test(word) && command[i - 1] !== "--shard");
}
