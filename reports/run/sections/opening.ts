import { html, type Markup } from "../../page/markup.ts";
import { answerSection } from "./answer.ts";
import { ownFiltersSection } from "./own_filters.ts";
import { predictedAnswerSections } from "./predictions.ts";
import { sceneAnswerSection } from "./scene_answer.ts";
import type { Shown } from "./shown.ts";
import { unrankedSection } from "./unranked.ts";

/** The verdicts that a report opens with. The script writes them again for each choice. */
export function openingSections(shown: Shown): Markup {
  return html`${[
    ownFiltersSection(shown),
    shown.choice.time === undefined && answerSection(shown),
    predictedAnswerSections(shown),
    sceneAnswerSection(shown),
    unrankedSection(shown),
  ]}`;
}
