import type { MeasuredProfile } from "./measure.ts";

/** What to tell whoever measured a profile: its error, and what it lacks. One sentence each. */
export function checkSummary({ profile, checks, unmeasured }: MeasuredProfile): string[] {
  const { name, error, software } = profile;
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const sentences = [
    error
      ? `On ${checks.length} real blurs that it was not fitted to, the profile "${name}" is off ` +
        `by ${percent(error.median)} at the median and ${percent(error.worst)} at worst.`
      : `No real blur could be timed, so the error of the profile "${name}" is unknown.`,
  ];
  if (software) sentences.push("This is a software adapter, so these are a CPU's rates.");
  for (const [reason, group] of Map.groupBy(unmeasured, ({ reason }) => reason)) {
    sentences.push(`Not timed: ${group.map(({ name }) => name).join(", ")} (${reason}).`);
  }
  return sentences;
}
