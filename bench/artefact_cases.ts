import type { Filter } from "../filters/filter.ts";
import { countWork } from "../gpu/work.ts";
import type { Size } from "../image/image.ts";
import { inspect } from "./artefacts/inspect.ts";
import { layoutFor } from "./artefacts/layout.ts";
import { Rig } from "./artefacts/rig.ts";
import { SQUARE_FRAMES } from "./artefacts/survey.ts";
import { missOf, requireBudget } from "./outcome.ts";
import type { ArtefactCase } from "./results.ts";
import { type Schedule, settle, UNREACHED } from "./schedule.ts";

/**
 * The samples in one square beyond which a filter is inspected at the suite's smallest σ. It is a
 * count and not a time, so that two runs, or two shards of one, always choose alike.
 */
const MAX_SAMPLES = { software: 4e7, hardware: 4e10 };
/** What the strips and the waits take, for the time-left estimate only. */
const EXTRA_MS = 300;

/** Schedules one artefact case for each filter that is a blur, at `usual` if it can, and lists them in `cases`. */
export function addArtefactCases(schedule: Schedule, usual: number, cases: ArtefactCase[]): void {
  const { lab, suite: { filters, sigmas, format, budgetMs }, options: { prepare } } = schedule;

  /** The σ to inspect a filter at. One that cannot be planned will say so when it is tried. */
  function sigmaFor(filter: Filter, sigma: number): number {
    const limit = MAX_SAMPLES[lab.gpu.capabilities.software ? "software" : "hardware"];
    try {
      const plan = new Rig(lab, { filter, sigma, format }).plan(squareFor(sigma));
      const samples = countWork(plan).samplesPerPixel * plan.width * plan.height;
      return samples > limit ? Math.min(...sigmas) : sigma;
    } catch {
      return sigma;
    }
  }

  for (const [place, filter] of filters.entries()) {
    if (filter.ranked === false || !schedule.owns(place)) continue;
    const { id, family, sigma = sigmaFor(filter, usual) } = filter;
    const size = squareFor(sigma);
    const entry: ArtefactCase = { filter: id, family, ...size, sigma, format, ...UNREACHED };
    cases.push(entry);
    const subject = { filter, sigma, format, budgetMs, prepare };
    try {
      const costMs = new Rig(lab, subject).predictMs(size, SQUARE_FRAMES);
      requireBudget(costMs, budgetMs);
      schedule.addStep(`artefacts of ${id}, σ ${sigma}`, costMs + EXTRA_MS, async () => {
        await lab.recover();
        const measured = inspect(lab, subject).then((found) => ({
          status: "ok" as const,
          ...found,
        }));
        settle(entry, await measured.catch(missOf));
      });
    } catch (error) {
      settle(entry, missOf(error));
    }
  }
}

function squareFor(sigma: number): Size {
  const { side } = layoutFor(sigma);
  return { width: side, height: side };
}
