import { parseResults } from "../../bench/results/parse.ts";
import type { Results } from "../../bench/results/results.ts";

/** The long lists of a results file, whose entries are each checked alone. */
const LISTS = [
  "filters",
  "quality",
  "timing",
  "artefacts",
  "sceneQuality",
  "sceneTiming",
  "sceneArtefacts",
  "predictions",
] as const;

/**
 * Gives a `parseResults` that checks each case once. Runs with one base share the objects of most of
 * their cases, and checking them all again would take most of a build's time.
 */
export function resultsChecker(): (value: unknown, label: string) => Results {
  const checked = new WeakMap<object, object>();
  return (value, label) => {
    const stored = value as Record<string, object[]> | null;
    // Where a file has no settings, they are worked out from all of its cases.
    if (!stored?.settings) return parseResults(value, label);
    const lists = LISTS.filter((name) => Array.isArray(stored[name]));
    const fresh = { ...stored };
    for (const name of lists) fresh[name] = stored[name]!.filter((entry) => !checked.has(entry));
    let results: Results;
    try {
      results = parseResults(fresh, label);
    } catch {
      // The error from the whole run has the right index.
      return parseResults(value, label);
    }
    for (const name of lists) {
      fresh[name]!.forEach((entry, index) => checked.set(entry, results[name]![index]!));
      Object.assign(results, { [name]: stored[name]!.map((entry) => checked.get(entry)) });
    }
    return results;
  };
}
