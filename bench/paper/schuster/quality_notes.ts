import { publishedFor } from "../published.ts";
import { joined, percent, sizeLabel } from "../wording.ts";
import type { ScoredTrial } from "./measure.ts";

/** PSNRs on different photographs agree if they are this close. */
const AGREEMENT_DB = 1.5;

/** A darkening gets a note if it makes up at least this share of the squared error. */
const NOTABLE_BIAS_SHARE = 0.5;

/** Our PSNR for a filter, beside the paper's. */
interface Score {
  filter: string;
  psnr: number;
  publishedPsnr: number;
  /** Our PSNR less the paper's. */
  gainDb: number;
  /** The mean of our output less the reference. */
  bias: number;
}

/** How the PSNRs of one size differ from the sparse paper's. */
export function qualityNotes(trials: ScoredTrial[]): string[] {
  const scores = trials.map(scoreOf).filter((score) => score !== undefined);
  if (scores.length === 0) return [];
  const higher = scores.filter(({ gainDb }) => gainDb > AGREEMENT_DB);
  const lower = scores.filter(({ gainDb }) => gainDb < -AGREEMENT_DB);
  const agreeing = scores.filter(({ gainDb }) => Math.abs(gainDb) <= AGREEMENT_DB);
  const atSize = `At ${sizeLabel(trials[0]!)}`;

  const notes = [];
  if (higher.length > 0) {
    notes.push(
      `${atSize} our PSNR is higher for ${
        listGaps(higher)
      }. Beside the picture, the settings may ` +
        "differ: we fit each filter’s offsets or level to σ, and the paper gives only pass counts.",
    );
  }
  if (lower.length > 0) notes.push(`${atSize} our PSNR is lower for ${listGaps(lower)}.`);
  if (agreeing.length > 0) {
    const names = joined(agreeing.map(({ filter }) => filter));
    notes.push(`${atSize} our PSNR is within ${AGREEMENT_DB} dB of the paper’s for ${names}.`);
  }
  notes.push(...lower.flatMap(darkeningNote));
  if (scores.length > 1) notes.push(`${atSize} the order by PSNR is ${compareOrders(scores)}.`);
  return notes;
}

/** A trial's score, if it has a PSNR and the paper's is finite. */
function scoreOf(trial: ScoredTrial): Score | undefined {
  const { filter, psnr, bias = 0 } = trial;
  const publishedPsnr = publishedFor(trial).psnr;
  if (psnr === undefined || !Number.isFinite(publishedPsnr)) return undefined;
  return { filter, psnr, publishedPsnr, gainDb: psnr - publishedPsnr, bias };
}

function listGaps(scores: Score[]): string {
  return joined(
    scores.map(({ filter, gainDb }) => `${filter} (by ${Math.abs(gainDb).toFixed(1)} dB)`),
  );
}

/** Says so if most of a filter's error is an even darkening. */
function darkeningNote({ filter, psnr, bias }: Score): string[] {
  // The mean squared error is 10^(−PSNR / 10), and the bias adds its own square to that.
  const share = bias ** 2 * 10 ** (psnr / 10);
  if (bias >= 0 || share < NOTABLE_BIAS_SHARE) return [];
  return [
    `${percent(share)} of the squared error of ${filter} is an even darkening by ` +
    `${(-bias).toExponential(1)}, the mark of an adapter that truncates when it writes ` +
    "16-bit floats.",
  ];
}

/** Ends the sentence "the order by PSNR is". */
function compareOrders(scores: Score[]): string {
  const orderBy = (key: "psnr" | "publishedPsnr"): string =>
    scores.toSorted((a, b) => b[key] - a[key]).map(({ filter }) => filter).join(" > ");
  const ours = orderBy("psnr");
  const published = orderBy("publishedPsnr");
  return ours === published ? "the paper’s" : `${ours}; the paper’s is ${published}`;
}
