import type { Responses } from "./probes/responses.ts";
import { barAt, type Strip } from "./probes/strip.ts";

/**
 * The larger of two errors at the ends of a strip. A flat image must stay flat. And half a bar at
 * the border mirrors into a whole one, so it must come out as the bar does somewhere inside: the
 * filter is held against itself, and neither its shape nor its shimmer counts.
 */
export async function borderError(strip: Strip, bars: Responses, level: number): Promise<number> {
  const { width, reach } = bars.bar;
  const starts = [-width / 2, strip.length - width / 2];
  const [flat, ...ends] = await strip.blur([
    () => level,
    ...starts.map((start) => barAt(start, width, level)),
  ]) as [number[], ...number[][]];
  const inside = flat.slice(reach, -reach);
  const [low, high] = [Math.min(...inside), Math.max(...inside)];
  const unevenness = Math.max(low - Math.min(...flat), Math.max(...flat) - high);
  return Math.max(
    unevenness / (level * bars.gain),
    ...ends.map((end, index) => bars.excess(end.map((value) => value / level), starts[index]!)),
  );
}
