/**
 * Parallel tempering with cost brackets (Schuster et al. 2020, §3.2).
 *
 * @module
 */
import { range } from "../../support/numbers.ts";
import { costOf, isAffordable } from "./budget.ts";
import type { Candidate, Scored } from "./candidate.ts";
import { BANDS, type Context, mutate } from "./mutate.ts";

/** Candidates in a batch. Each band of each bracket has several chains, to fill it. */
export const BATCH = 256;
const BRACKETS = 4;

/** The chains of one search. */
export class Tempering {
  /** The best so far in each cost bracket. A fixed budget has one cost, and so one bracket. */
  readonly #records: (Scored | undefined)[];
  #chains: (Scored | undefined)[][] = [];

  constructor(readonly context: Context) {
    this.#records = range(context.budget.cost === undefined ? 1 : BRACKETS).map(() => undefined);
  }

  /** The highest cost in each bracket that any filter fits, or nothing for a fixed budget. */
  get ceilings(): (number | undefined)[] {
    const { cost, lambda } = this.context.budget;
    if (cost === undefined) return [undefined];
    return range(BRACKETS).map((n) => cost * (n + 1) / BRACKETS).filter((top) => top >= lambda + 1);
  }

  get best(): Scored | undefined {
    const records = this.#records.filter((record) => record !== undefined);
    return records.sort((a, b) => a.loss - b.loss)[0];
  }

  /** Keeps a candidate if it is within the budget and the best of its bracket. */
  offer(scored: Scored): void {
    if (!isAffordable(scored.candidate, this.context.budget)) return;
    const bracket = this.#bracketOf(scored.candidate);
    if (scored.loss < (this.#records[bracket]?.loss ?? Infinity)) this.#records[bracket] = scored;
  }

  /** Restarts every chain from the best of its bracket. */
  synchronise(): void {
    this.#chains = this.#records.map((record) => Array(BATCH / this.#records.length).fill(record));
  }

  /** Moves every chain once. */
  async step(lossesOf: (candidates: Candidate[]) => Promise<number[]>): Promise<void> {
    const { random, budget } = this.context;
    const moves: { candidate: Candidate; slot: number }[] = [];
    for (const chains of this.#chains) {
      for (const [slot, chain] of chains.entries()) {
        if (!chain) continue;
        const candidate = mutate(chain.candidate, slot % BANDS, this.context);
        if (isAffordable(candidate, budget)) moves.push({ candidate, slot });
      }
    }
    const losses = await lossesOf(moves.map(({ candidate }) => candidate));
    moves.forEach(({ candidate, slot }, index) => {
      const scored = { candidate, loss: losses[index]! };
      this.offer(scored);
      // A candidate whose cost changed competes in its new bracket, by equation 5.
      const chains = this.#chains[this.#bracketOf(candidate)]!;
      if (random() < (chains[slot]?.loss ?? Infinity) / scored.loss) chains[slot] = scored;
    });
  }

  #bracketOf(candidate: Candidate): number {
    const { cost, lambda } = this.context.budget;
    return cost === undefined ? 0 : Math.ceil(BRACKETS * costOf(candidate, lambda) / cost) - 1;
  }
}
