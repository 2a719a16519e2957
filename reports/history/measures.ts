import type { Measure } from "../../bench/history/trends.ts";
import {
  type Direction,
  measuresIn,
  scoreWithUnit,
  titleWithUnit,
} from "../../bench/results/quality_measures.ts";
import { WORK_MEASURES, type WorkName } from "../../bench/results/work_measures.ts";
import { formatMs } from "../../support/numbers.ts";

/** How the history page presents a measure. */
export interface Presentation {
  title: string;
  axisTitle: string;
  better: Direction;
  /** Writes a value with its unit. */
  format: (value: number) => string;
}

const TIME: Presentation = {
  title: "Time",
  axisTitle: "Time (ms, log scale)",
  better: "smaller",
  format: (timeMs) => `${formatMs(timeMs)} ms`,
};

const PREDICTED_TIME: Presentation = {
  title: "Predicted time",
  axisTitle: "Predicted time (ms, log scale)",
  better: "smaller",
  format: (timeMs) => `${Number(timeMs.toPrecision(4))} ms predicted`,
};

/** A measure's name and direction, and how its values are written. */
export function presentationOf(measure: Measure): Presentation {
  if (measure === "time") return TIME;
  if (measure === "predicted") return PREDICTED_TIME;
  const quality = measuresIn("history").find(({ name }) => name === measure);
  if (quality) {
    return {
      title: quality.title,
      axisTitle: titleWithUnit(quality),
      better: quality.better,
      format: (score) => scoreWithUnit(quality, score, quality.history.decimals),
    };
  }
  const { title } = WORK_MEASURES[measure as WorkName];
  return {
    title,
    axisTitle: title,
    better: "smaller",
    format: (count) => String(Number(count.toFixed(6))),
  };
}
