/** A blur size in pixels as it is asked for: one σ, or σ across and σ down. */
export type Sigma = number | [across: number, down: number];

/** A blur size as a case holds it. `sigma` is across, and down too unless there is a `sigmaY`. */
export interface Sigmas {
  sigma: number;
  sigmaY?: number;
}

/** A blur size that was asked for, in the form that a case holds. */
export function sigmasOf(asked: Sigma): Sigmas {
  const [sigma, sigmaY] = typeof asked === "number" ? [asked, asked] : asked;
  return sigma === sigmaY ? { sigma } : { sigma, sigmaY };
}

/** A blur size for people, such as `16` or `16x4`. */
export function sigmaName({ sigma, sigmaY }: Sigmas): string {
  return sigmaY === undefined ? `${sigma}` : `${sigma}x${sigmaY}`;
}

/** The larger of σ across and σ down. */
export function widestSigma({ sigma, sigmaY = sigma }: Sigmas): number {
  return Math.max(sigma, sigmaY);
}

/** Each distinct blur size, from the narrowest. */
export function distinctSigmas(cases: readonly Sigmas[]): Sigmas[] {
  const distinct = new Map(
    cases.map(({ sigma, sigmaY }) => [`${sigma} ${sigmaY}`, { sigma, sigmaY }]),
  );
  return [...distinct.values()].sort((a, b) =>
    widestSigma(a) - widestSigma(b) || a.sigma - b.sigma
  );
}
