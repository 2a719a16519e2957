/**
 * What the default suite leaves out so that it ends in minutes on a slow adapter. Every filter is
 * still scored at one σ at least. A GPU is fast enough to lose next to nothing.
 *
 * @module
 */
import { UnsupportedError } from "../support/errors.ts";
import { OVER_BUDGET } from "./outcome.ts";
import { DEFAULT_SIGMAS, MAIN_SIGMA } from "./suite.ts";

/** For each kind of case, the σ that is never rationed, and the longest 1080p frame at the others. */
const RATIONS = {
  quality: { exemptSigma: DEFAULT_SIGMAS[0], frameMs: 2000 },
  timing: { exemptSigma: MAIN_SIGMA, frameMs: 150 },
};

export type Ration = keyof typeof RATIONS;

/** Skips a case that the default suite cannot afford. `predict` gives a 1080p frame's time. */
export function requireRation(kind: Ration, sigma: number, predict: () => number): void {
  const { exemptSigma, frameMs } = RATIONS[kind];
  if (sigma === exemptSigma || predict() <= frameMs) return;
  throw new UnsupportedError(
    `too slow here for the default suite, at over ${frameMs} ms a frame: ${OVER_BUDGET}`,
  );
}
