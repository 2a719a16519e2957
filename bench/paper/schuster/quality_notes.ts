import { publishedFor } from "../published.ts";
import { joined, percent, sizeLabel } from "../wording.ts";
import type { ScoredTrial } from "./measure.ts";

/** PSNRs on different photographs agree if they are this close. */
const AGREEMENT_DB = 1.5;

/** How the PSNRs of one size differ from the sparse paper's. */
export function qualityNotes(trials: ScoredTrial[]): string[] {
  const scored = trials.flatMap((trial) => {
    const { psnr, bias = 0, filter } = trial;
    const theirs = publishedFor(trial).psnr;
    if (psnr === undefined || !Number.isFinite(theirs)) return [];
    return { filter, psnr, theirs, gainDb: psnr - theirs, bias, size: sizeLabel(trial) };
  });
  if (scored.length === 0) return [];
  type Scored = (typeof scored)[number];
  const gaps = (group: Scored[]): string =>
    joined(group.map(({ filter, gainDb }) => `${filter} (by ${Math.abs(gainDb).toFixed(1)} dB)`));
  const higher = scored.filter(({ gainDb }) => gainDb > AGREEMENT_DB);
  const lower = scored.filter(({ gainDb }) => gainDb < -AGREEMENT_DB);
  const alike = scored.filter(({ gainDb }) => Math.abs(gainDb) <= AGREEMENT_DB);
  const order = (key: "psnr" | "theirs"): string =>
    scored.toSorted((a, b) => b[key] - a[key]).map(({ filter }) => filter).join(" > ");
  const at = `At ${scored[0]!.size}`;

  const notes = [];
  if (higher.length > 0) {
    notes.push(
      `${at} our PSNR is higher for ${gaps(higher)}. Beside the picture, the settings may ` +
        "differ: we fit each filter’s offsets or level to σ, and the paper gives only pass counts.",
    );
  }
  if (lower.length > 0) notes.push(`${at} our PSNR is lower for ${gaps(lower)}.`);
  if (alike.length > 0) {
    const names = joined(alike.map(({ filter }) => filter));
    notes.push(`${at} our PSNR is within ${AGREEMENT_DB} dB of the paper’s for ${names}.`);
  }
  for (const { filter, psnr, bias } of lower) {
    const share = bias ** 2 * 10 ** (psnr / 10);
    if (bias >= 0 || share < 0.5) continue;
    notes.push(
      `${percent(share)} of the squared error of ${filter} is an even darkening by ` +
        `${(-bias).toExponential(1)}, the mark of an adapter that truncates when it writes ` +
        "16-bit floats.",
    );
  }
  if (scored.length > 1) {
    notes.push(
      order("psnr") === order("theirs")
        ? `${at} the order by PSNR is the paper’s.`
        : `${at} the order by PSNR is ${order("psnr")}; the paper’s is ${order("theirs")}.`,
    );
  }
  return notes;
}
