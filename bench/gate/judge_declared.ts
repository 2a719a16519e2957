/**
 * Quality verdicts that depend on what a plug-in declares, or fails to.
 *
 * @module
 */
import type { Check } from "../results/comparison.ts";
import type { FilterInfo, QualityCase } from "../results/results.ts";

type Judgement = Omit<Check, "subject">;

interface Sides {
  before?: QualityCase;
  after?: QualityCase;
}

/** How much more a value outside the region may change: half an 8-bit level. */
const OUTSIDE_TOLERANCE = 0.5 / 255;
const NO_GAIN = "That is no gain, since a uniform Gaussian is not what it draws.";

/** The verdict on a case whose two sides were scored against different things. */
export const REDECLARED: Judgement = {
  measure: "quality",
  verdict: "unjudged",
  message: "PSNR was not compared: its target, ramp or region changed.",
};

/** Whether a case's target, ramp or region differs between the sides. `infos` has the base's first. */
export function declaresAnew(
  { before, after }: Sides,
  infos: readonly (FilterInfo | undefined)[],
): boolean {
  if (!before || !after || after.status === "failed") return false;
  if (infos[0]?.target !== infos[1]?.target) return true;
  if (before.status !== "ok" || after.status !== "ok") return false;
  const declarationOf = ({ ownRamp, region }: QualityCase): string =>
    [ownRamp, region?.x, region?.y, region?.width, region?.height].join();
  return declarationOf(before) !== declarationOf(after);
}

/** A verdict on a plug-in that is measured to be no uniform blur. `why` says what it should declare. */
export function withoutPraise(check: Judgement, why: string): Judgement {
  if (check.verdict !== "better") return check;
  return { ...check, verdict: "unjudged", message: `${check.message} ${NO_GAIN} ${why}` };
}

/** Whether a check says that PSNR cannot speak for its filter. */
export function isUnscorable({ message }: Check): boolean {
  return message === REDECLARED.message || message.includes(NO_GAIN);
}

/** The verdict on what a panel does outside its region, if that moved. */
export function judgeOutside({ before, after }: Sides): Judgement[] {
  const old = before?.outsideChange;
  const change = after?.outsideChange;
  if (old === undefined || change === undefined) return [];
  if (Math.abs(change - old) <= OUTSIDE_TOLERANCE) return [];
  const [from, to] = [old, change].map((value) => Number(value.toPrecision(3)));
  return [{
    measure: "quality",
    verdict: change > old ? "worse" : "better",
    message: `The largest change outside its region went from ${from} to ${to}.`,
  }];
}
