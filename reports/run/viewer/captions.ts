/**
 * What the viewer says of its picture, and of each side of the divider.
 *
 * @module
 */
import { blurName, labelsOf } from "../../../bench/results/case.ts";
import { predictedSizes, withPredictedTimes } from "../../../bench/results/predicted.ts";
import type { QualityCase, Results } from "../../../bench/results/results.ts";
import type { ShownTimingCase } from "../../../bench/results/summary.ts";
import { sizeName } from "../../../image/image.ts";
import { formatMs } from "../../../support/numbers.ts";
import { formatDb, formatError, formatSize, formatTime, isOneFrame } from "../../page/format.ts";
import { type Content, html, type Markup } from "../../page/markup.ts";
import { formatIntermediates, interiorPhrase } from "../../page/scores.ts";
import type { Choice } from "../choice.ts";
import { chosenProfile } from "../chosen_rows.ts";
import { type Comparison, EXACT, INPUT, type ViewerSide } from "./comparison.ts";

const STATUS_PHRASES = { ok: "has no score", skipped: "was skipped", failed: "failed" };

/** A side's name, as plain text. */
export function sideName(id: string): string {
  if (id === EXACT) return "Exact result";
  return id === INPUT ? "Unblurred input" : id;
}

/** Which image and settings the pictures are of. */
export function subjectLine({ entry, image }: NonNullable<Comparison["shown"]>): Markup {
  const { width, height } = entry;
  const { crop, toneMapped } = image;
  const part = crop.width < width || crop.height < height
    ? `The top left ${crop.width}×${crop.height} pixels of`
    : "The whole of";
  const settings = [`${width}×${height}`, ...labelsOf(entry, "blur")];
  if (toneMapped) settings.push("tone-mapped as it was scored");
  return html`${part} <code>${entry.image}</code> at ${settings.join(", ")}.`;
}

/** The figures of each side, left and then right. */
export function sideCaptions(comparison: Comparison, results: Results, choice: Choice): Markup[] {
  const { sides, shown } = comparison;
  const borders = new Set(sides.flatMap(({ entry }) => entry ? entry.border ?? "mirror" : []));
  const linesOf = ({ id, entry }: ViewerSide): Content[] => {
    if (id === INPUT) return ["What every filter was given."];
    if (id === EXACT) return ["What PSNR is measured against.", shown && exactNote(shown.entry)];
    if (!entry) return ["It was not run with this choice."];
    return [
      scoreLine(entry),
      timeLine(entry, results, choice),
      html`<span class="muted">${details(entry, borders.size > 1)}</span>`,
    ];
  };
  return sides.map((side, index) =>
    html`
      <div class="side">
        <h3><span class="muted">${index === 0 ? "Left" : "Right"}</span> ${sideName(side.id)}</h3>
        ${linesOf(side).map((line) => line && html`<p>${line}</p>`)}
      </div>
    `
  );
}

function exactNote({ filter, border = "mirror", ownRamp, region }: QualityCase): Markup {
  const parts = [`a ${border} border`];
  if (ownRamp) parts.push(`the ramp of ${filter}`);
  if (region) parts.push(`the region of ${filter}`);
  return html`<span class="muted">With ${parts.join(" and ")}.</span>`;
}

function scoreLine({ status, reason, psnr, alphaPsnr, image, region }: QualityCase): Markup {
  if (psnr === undefined) return html`On ${image} it ${STATUS_PHRASES[status]}: ${reason}.`;
  const scores = alphaPsnr === undefined
    ? html`<b>${formatDb(psnr)} dB</b>`
    : html`<b>${formatDb(alphaPsnr)} dB</b> in alpha and <b>${formatDb(psnr)} dB</b> in colour,`;
  return html`PSNR ${scores} ${region ? "inside its region of" : "over all of"} ${image}`;
}

/** What else bears on a score. The PSNR away from the edges is fairer where borders differ. */
function details(entry: QualityCase, withInterior: boolean): string {
  const { psnr, maxError, interiorPsnr, ownBorder, ownRamp, border } = entry;
  if (psnr === undefined) return "";
  const sentences = [
    maxError !== undefined && `Largest error ${formatError(maxError)}`,
    ownBorder && `Scored against its own ${border} border`,
    ownRamp && "Scored against its own ramp",
    withInterior && interiorPsnr !== undefined && interiorPhrase(interiorPsnr),
    entry.intermediateFormats && `Between passes: ${formatIntermediates(entry)}`,
  ];
  return sentences.filter(Boolean).map((sentence) => `${sentence}.`).join(" ");
}

/** A case's time as the Time and Size menus choose it, and what kind of time that is. */
function timeLine(entry: QualityCase, results: Results, choice: Choice): Markup {
  const profile = chosenProfile(results, choice);
  const sizes = profile ? predictedSizes(results, profile) : [];
  const size = sizes.find((other) => other === choice.size) ?? sizes[0] ?? choice.size;
  const cases: ShownTimingCase[] =
    (profile ? withPredictedTimes(results, profile) : results).timing;
  const timed = cases.find((other) =>
    other.filter === entry.filter && sizeName(other) === size && blurName(other) === blurName(entry)
  );
  if (!timed) return html`${profile ? "No time was predicted." : "It was not timed."}`;

  const adapter = results.environment.software ? "measured in software" : "measured";
  const kind = profile ? `predicted for ${profile.name}` : adapter;
  const conditions = `at ${formatSize(sizeName(timed))}, ${kind}`;
  const { timeMs, lowerBoundMs, reason } = timed;
  if (timeMs) {
    const doubt = isOneFrame(timeMs) && ", from one frame";
    return html`<b>${formatTime(timeMs)} ms</b> ${conditions}${doubt}`;
  }
  if (lowerBoundMs === undefined) return html`No time: ${reason}.`;
  return html`At least <b>${formatMs(lowerBoundMs)} ms</b> ${conditions}`;
}
