import { range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { SCHUSTER } from "../sources.ts";
import { planStages, type Stage } from "../taps/chain.ts";

/** Rings of growing radius, each turned against the last, whose variances sum to σ². */
function ringStages(passes: number, taps: number, sigma: number): Stage[] {
  // A bilinear tap adds about 1/6 to the variance; a ring of radius r adds r² / 2.
  const variance = Math.max(sigma ** 2 - passes / 6, sigma ** 4 / passes);
  const squares = range(passes).reduce((sum, pass) => sum + (pass + 1) ** 2, 0);
  const unit = Math.sqrt(2 * Math.min(variance, Math.max(sigma ** 2 - passes / 6, 0.02)) / squares);
  return range(passes).map((pass) => ({
    label: `ring ${pass + 1}`,
    taps: range(taps).map((tap) => {
      const [radius, angle] = [unit * (pass + 1), 2 * Math.PI * (tap + 0.382 * pass) / taps];
      return { dx: radius * Math.cos(angle), dy: radius * Math.sin(angle), weight: 1 / taps };
    }),
  }));
}

export const sparseRings: Filter[] = [5, 7].map((count) => ({
  id: `sparse-${count}x${count}`,
  family: "sparse",
  summary: `${count} full-size passes, each a ring of ${count} taps.`,
  source: SCHUSTER,
  plan: (request) => planStages(request, ringStages(count, count, request.sigma)),
}));
