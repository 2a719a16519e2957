/**
 * The runs that a tab keeps, since a phone may discard a tab that is out of sight. Runs are never
 * joined: times compare only within one batch, on a device in one state.
 *
 * @module
 */
import { caseKey } from "../bench/results/case.ts";
import { wasNotReached } from "../bench/results/outcome.ts";
import type { Pictures } from "../bench/results/pictures.ts";
import { casesOf, type Results } from "../bench/results/results.ts";
import { isEqual } from "../support/json.ts";

/** One press of Run, with all that it measured. */
export interface KeptRun {
  /** Its key in storage. */
  key: string;
  results: Results;
  /** Too large for storage, so they last only as long as the page. */
  pictures?: Pictures;
  /** Storage holds these very results, so a reload will not lose them. */
  isStored: boolean;
}

/** How many of a run's cases have figures. */
export function countMeasured(results: Results): number {
  return casesOf(results).filter(({ status }) => status === "ok").length;
}

/** Whether a run has anything to show. A case may be skipped before anything is run. */
function hasBegun(results: Results): boolean {
  const cases = casesOf(results);
  return cases.some(({ status }) => status !== "skipped") || !cases.some(wasNotReached);
}

function measuredKeys(results: Results): Set<string> {
  // A timing case and an artefact case can share a key, but not a place in the list.
  const keys = casesOf(results)
    .flatMap((entry, index) => entry.status === "ok" ? `${index} ${caseKey(entry)}` : []);
  return new Set(keys);
}

/** Whether a run measured every case that an earlier one did, on the same adapter. */
function supersedes(later: Results, earlier: Results): boolean {
  return isEqual(later.environment.adapter, earlier.environment.adapter) &&
    measuredKeys(later).isSupersetOf(measuredKeys(earlier));
}

/** Stored text as results, unless it is something else. */
function resultsIn(text: string | null): Results | undefined {
  try {
    const results: Results = JSON.parse(text!);
    const isRun = hasBegun(results) && typeof results.environment.date === "string";
    return isRun ? results : undefined;
  } catch {
    return undefined;
  }
}

/** The runs at one address. Storage may be refused or full, and then they last as long as the page. */
export class KeptRuns {
  /** The runs of this page's suite, the newest first. */
  own: KeptRun[] = [];
  /** Runs of another suite, or of one that is not known. They are never changed or removed. */
  readonly others: KeptRun[] = [];
  readonly #storage: Storage | undefined;
  readonly #ownPrefix: string;

  /** `pathname` is the page's, as an address has it, and `suiteDigest` tells its suite from others. */
  constructor(openStorage: () => Storage, pathname: string, suiteDigest: string) {
    // Pages of release 4f6a060 keep their one run under this key alone, with no digest.
    const pageKey = `blurbench ${pathname}`;
    this.#ownPrefix = `${pageKey} ${suiteDigest} `;
    const found: KeptRun[] = [];
    try {
      this.#storage = openStorage();
      for (let index = 0; index < this.#storage.length; index++) {
        const key = this.#storage.key(index)!;
        if (key !== pageKey && !key.startsWith(`${pageKey} `)) continue;
        const results = resultsIn(this.#storage.getItem(key));
        if (results) found.push({ key, results, isStored: true });
      }
    } catch {
      // Storage is refused, so nothing was kept.
    }
    found.sort((a, b) => b.results.environment.date.localeCompare(a.results.environment.date));
    for (const run of found) {
      (run.key.startsWith(this.#ownPrefix) ? this.own : this.others).push(run);
    }
  }

  /** This suite's run with the most cases measured. Of equals, it is the newest. */
  get fullest(): KeptRun | undefined {
    return this.own.toSorted((a, b) => countMeasured(b.results) - countMeasured(a.results))[0];
  }

  /** Keeps a run as it stands, beside the earlier ones. One that has reached no case is not kept. */
  keep(results: Results): KeptRun | undefined {
    if (!hasBegun(results)) return undefined;
    const key = this.#ownPrefix + results.environment.date;
    let run = this.own.find((other) => other.key === key);
    if (!run) {
      run = { key, results, isStored: false };
      this.own.unshift(run);
    }
    run.results = results;
    this.#store(run);
    return run;
  }

  /** Lets a run that has ended replace those that it supersedes, if it can be kept as safely. */
  replaceEarlier(run: KeptRun): void {
    const superseded = this.own
      .filter((other) => other !== run && supersedes(run.results, other.results));
    const removed = superseded.map((other) => ({ other, text: this.#take(other.key) }));
    // The room that they took may be what it lacked.
    if (!run.isStored) this.#store(run);
    for (const { other, text } of removed) {
      if (!run.isStored && text !== null) this.#write(other.key, text);
      else this.own = this.own.filter((kept) => kept !== other);
    }
  }

  #store(run: KeptRun): void {
    run.isStored = this.#write(run.key, JSON.stringify(run.results));
  }

  /** Stores some text, and says whether storage took it. */
  #write(key: string, text: string): boolean {
    try {
      this.#storage!.setItem(key, text);
      return true;
    } catch {
      return false;
    }
  }

  /** Removes a key from storage, and gives what it held. */
  #take(key: string): string | null {
    try {
      const text = this.#storage!.getItem(key);
      this.#storage!.removeItem(key);
      return text;
    } catch {
      return null;
    }
  }
}
