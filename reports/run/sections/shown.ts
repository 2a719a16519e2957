import type { ShownResults } from "../../../bench/results/predicted.ts";
import type { Choice } from "../choice.ts";
import type { CatalogueFacts } from "../export_advice.ts";

/** What a section that follows the menus is written from. An empty choice shows the whole run. */
export interface Shown {
  results: ShownResults;
  facts: CatalogueFacts;
  choice: Choice;
}
