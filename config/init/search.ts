/**
 * Looks for the candidate that blurs best. It starts from what names suggest, and changes one
 * uniform's role at a time, from whichever guess has come closest.
 *
 * @module
 */
import { sum } from "simple-statistics";
import { type Candidate, layoutsFor } from "./candidate.ts";
import type { Chain } from "./chains.ts";
import { judge, repeatedIfSparse, type Verdict } from "./judge.ts";
import type { Renderer } from "./renderer.ts";
import { type RankedRole, rolesOf } from "./roles.ts";

/** The search starts no new guess after this many renders. */
const MAX_RENDERS = 300;
/** What a unit of cost weighs beside a fault. One role against its name outweighs only a lack of size. */
const WEIGHT_OF_COST = 0.3;

/** A chain with a role for each uniform. */
interface Guess {
  chain: Chain;
  /** Each uniform's name, and the roles that it may have. */
  choices: [string, RankedRole[]][];
  /** Which of its roles each uniform has. */
  ranks: number[];
  /** The penalty of the guess that this one differs from by one role. */
  parentPenalty: number;
}

function firstGuess(chain: Chain): Guess {
  const choices = new Map<string, RankedRole[]>();
  for (const { uniforms } of chain.drafts) {
    for (const [index, roles] of rolesOf(uniforms).entries()) {
      const { name } = uniforms[index]!;
      if (!choices.has(name)) choices.set(name, roles);
    }
  }
  return { chain, choices: [...choices], ranks: Array(choices.size).fill(0), parentPenalty: 0 };
}

function costOf({ chain, choices, ranks }: Guess): number {
  const roleCosts = choices.map(([, roles], index) => roles[ranks[index]!]!.cost);
  return WEIGHT_OF_COST * (chain.cost + sum(roleCosts));
}

function candidatesOf({ chain: { drafts }, choices, ranks }: Guess): Candidate[] {
  const roles = new Map(choices.map(([name, roles], index) => [name, roles[ranks[index]!]!]));
  return layoutsFor(drafts).map((layout) => ({ drafts, layout, roles }));
}

function neighboursOf(guess: Guess, parentPenalty: number): Guess[] {
  return guess.choices.flatMap(([, roles], index) =>
    roles.map((_, rank) => ({ ...guess, ranks: guess.ranks.with(index, rank), parentPenalty }))
  );
}

/** What names alone suggest, for when nothing can be run. */
export function likeliestCandidate(chains: readonly Chain[]): Candidate {
  const chain = chains.toSorted((a, b) => a.cost - b.cost)[0]!;
  const candidates = candidatesOf(firstGuess(chain));
  const wanted = chain.drafts.length === 2 &&
      chain.drafts.some(({ spec }) => /down|up/i.test(JSON.stringify(spec)))
    ? "pyramid"
    : "separable";
  const candidate = candidates.find(({ layout }) => layout === wanted) ?? candidates[0]!;
  const valuesAlong = (axis: "x" | "y"): string =>
    JSON.stringify(
      [...candidate.roles.values()].map((role) => role.value({ axis, size: "1", step: "1" })),
    );
  return chain.drafts.length === 1 && valuesAlong("x") === valuesAlong("y")
    ? candidates[0]!
    : candidate;
}

/** The verdict on a guess in its best layout. */
async function judgeLayouts(renderer: Renderer, guess: Guess): Promise<Verdict> {
  let best: Verdict | undefined;
  for (const candidate of candidatesOf(guess)) {
    const verdict = await judge(renderer, candidate);
    if (!best || verdict.penalty < best.penalty) best = verdict;
    if (verdict.faults.length === 0) break;
  }
  return best!;
}

/** The best candidate that a bounded number of renders finds. */
export async function search(renderer: Renderer, chains: readonly Chain[]): Promise<Verdict> {
  const priorityOf = (guess: Guess): number => guess.parentPenalty + costOf(guess);
  const keyOf = ({ chain, ranks }: Guess): string => `${chains.indexOf(chain)}: ${ranks}`;
  const tried = new Set<string>();
  let queue = chains.map(firstGuess);
  let best: Verdict | undefined;
  let bestScore = Infinity;
  while (queue.length > 0 && renderer.renderCount < MAX_RENDERS) {
    const guess = queue.reduce((a, b) => priorityOf(b) < priorityOf(a) ? b : a);
    tried.add(keyOf(guess));
    const verdict = await judgeLayouts(renderer, guess);
    // Forms of a file that no name suggests must earn their place by working.
    const distrust = verdict.faults.length > 0 ? 1 + guess.chain.cost : 1;
    const score = distrust * verdict.penalty + costOf(guess);
    if (score < bestScore) {
      best = verdict;
      bestScore = score;
    }
    // A guess that costs more than the best one's whole score cannot win, even with no fault.
    queue = [...queue, ...neighboursOf(guess, verdict.penalty)]
      .filter((next) => costOf(next) < bestScore && !tried.has(keyOf(next)));
  }
  return await repeatedIfSparse(renderer, best!);
}
