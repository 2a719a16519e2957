import { isEqual } from "../../support/json.ts";
import { type CaseIdentity, caseKey } from "../results/case.ts";

/** A case as the latest run that has it recorded it. */
export interface LatestCase<Case> {
  key: string;
  entry: Case;
}

/** One case over the runs. */
export interface CaseHistory<Case> extends LatestCase<Case> {
  /** One for each run, null where the run lacks the case. */
  cases: (Case | null)[];
}

/** Runs in a row that recorded the same for a case. `end` is past the last. */
interface Stretch<Case> {
  start: number;
  end: number;
  entry: Case;
}

/** What each run recorded for each case. Its size grows with the changes, and not with the runs. */
export class CaseLog<Case extends CaseIdentity> {
  readonly #stretches = new Map<string, Stretch<Case>[]>();
  /** Runs that share a base share the objects of their unchanged cases. */
  readonly #keys = new WeakMap<Case, string>();

  /** Records a case of a run, and gives its key. Runs must come in order. */
  add(run: number, entry: Case): string {
    const key = this.#keys.get(entry) ?? caseKey(entry);
    this.#keys.set(entry, key);
    if (!this.#stretches.has(key)) this.#stretches.set(key, []);
    const stretches = this.#stretches.get(key)!;
    const last = stretches.at(-1);
    if (last?.end === run && (last.entry === entry || isEqual(last.entry, entry))) {
      last.end++;
      last.entry = entry;
    } else {
      stretches.push({ start: run, end: run + 1, entry });
    }
    return key;
  }

  /** Each distinct case. */
  latest(): LatestCase<Case>[] {
    return [...this.#stretches].map(([key, stretches]) => ({
      key,
      entry: stretches.at(-1)!.entry,
    }));
  }

  /** Each case of one filter, with what every run recorded for it. */
  historiesOf(filter: string, runCount: number): CaseHistory<Case>[] {
    return this.latest().filter(({ entry }) => entry.filter === filter).map((latest) => {
      const cases = new Array<Case | null>(runCount).fill(null);
      for (const { start, end, entry } of this.#stretches.get(latest.key)!) {
        cases.fill(entry, start, end);
      }
      return { ...latest, cases };
    });
  }
}
