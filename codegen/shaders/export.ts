import { checkPlan } from "../../gpu/check_plan.ts";
import { isTapPlan, type Plan } from "../../gpu/plan.ts";
import { InputError } from "../../support/errors.ts";
import { languageNamed } from "./languages.ts";
import { type Manifest, manifestOf, type Subject } from "./manifest.ts";
import { sourceOf } from "./source.ts";

/** A plan of tap passes as a standalone shader, with the description that a host runs it by. */
export function exportShader(
  plan: Plan,
  filter: Subject,
  languageName: string,
): { source: string; manifest: Manifest } {
  if (!isTapPlan(plan)) {
    throw new InputError(
      `Cannot export "${filter.id}": it has shader passes of its own, and only tap passes can be ` +
        "exported. Choose a tap filter, such as a pyramid or a sparse one.",
    );
  }
  checkPlan(plan);
  const looping = plan.passes.find(({ taps, target }) => taps.some((tap) => tap.source === target));
  if (looping) {
    throw new InputError(
      `Cannot export "${filter.id}": pass "${looping.label}" samples its own target. ` +
        "Give it another texture to write.",
    );
  }
  const language = languageNamed(languageName);
  const manifest = manifestOf(plan, filter, language);
  return { source: sourceOf(plan, manifest, language), manifest };
}
