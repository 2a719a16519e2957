/**
 * Ranges and ticks of the charts' axes.
 *
 * @module
 */

/** An axis. Its range and ticks are positions, which differ from values only for PSNR. */
export interface Axis {
  title: string;
  type: "linear" | "logarithmic";
  min: number;
  max: number;
  ticks: { value: number; label: string }[];
}

/** Above this PSNR the axis is compressed, so that near-exact filters do not squash the rest. */
export const KNEE_DB = 80;
/** Above the knee, this many dB take the room of one. */
const COMPRESSION = 10;

/** Where a PSNR sits on its axis. */
export function psnrPosition(psnr: number): number {
  return psnr <= KNEE_DB ? psnr : KNEE_DB + (psnr - KNEE_DB) / COMPRESSION;
}

/** An axis that holds these PSNRs, with ticks that name true decibels. */
export function psnrAxis(psnrs: readonly number[]): Axis {
  const positions = psnrs.map(psnrPosition);
  const min = Math.floor((Math.min(...positions) - 1) / 5) * 5;
  const max = Math.ceil((Math.max(...positions) + 1) / 5) * 5;
  const stepDb = max - min > 40 ? 10 : 5;
  const tickDbs = [200, 160, 120];
  for (let db = KNEE_DB; db >= min; db -= stepDb) tickDbs.push(db);
  const ticks = tickDbs.reverse().map((db) => ({ value: psnrPosition(db), label: String(db) }))
    .filter(({ value }) => value >= min && value <= max);
  return { title: "PSNR (dB)", type: "linear", min, max, ticks };
}

/** Where the ticks fall within each decade, on a logarithmic axis that spans this many. */
function tickMantissas(decades: number): number[] {
  if (decades > 3) return [1];
  if (decades > 1) return [1, 2, 5];
  return [1, 1.5, 2, 3, 4, 5, 7];
}

/** A logarithmic axis that holds the positive ones among these times. It names their profile. */
export function timeAxis(timesMs: readonly number[], predictedFor?: { name: string }): Axis {
  const positive = timesMs.filter((timeMs) => timeMs > 0);
  const min = Math.min(...positive) / 1.3;
  const max = Math.max(...positive) * 1.3;
  const mantissas = tickMantissas(Math.log10(max / min));
  const ticks: Axis["ticks"] = [];
  for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max); power++) {
    for (const mantissa of mantissas) {
      // Parsed, since a product such as 3 × 0.1 is inexact and would make a long label.
      const value = Number(`${mantissa}e${power}`);
      if (value >= min && value <= max) ticks.push({ value, label: String(value) });
    }
  }
  const quantity = predictedFor ? `Predicted time on ${predictedFor.name}` : "Time";
  return { title: `${quantity} (ms, log scale)`, type: "logarithmic", min, max, ticks };
}

/** An axis with a tick at each σ. It is logarithmic unless one of them is 0. */
export function sigmaAxis(sigmas: readonly number[]): Axis {
  const low = Math.min(...sigmas);
  const high = Math.max(...sigmas);
  const ticks = sigmas.map((value) => ({ value, label: String(value) }));
  return low > 0
    ? { title: "σ (px, log scale)", type: "logarithmic", min: low / 1.08, max: high * 1.08, ticks }
    : { title: "σ (px)", type: "linear", min: 0, max: high * 1.03 || 1, ticks };
}
