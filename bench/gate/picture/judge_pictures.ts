/**
 * The `picture` verdict. Both versions of a plug-in blur the same probes, and their outputs are
 * compared with each other. A change beyond rounding fails, unless the plug-in has a target that it
 * is measured to draw, and comes no further from it.
 *
 * @module
 */
import { peakOf } from "../../../image/image.ts";
import { unique } from "../../../support/numbers.ts";
import type { Check } from "../../results/comparison.ts";
import { type Unmeasured, unmeasuredBy } from "../../results/outcome.ts";
import type { GatePolicy } from "../policy.ts";
import { judgeProbe, type Outputs, type Ruling, type Standards } from "./judge_probe.ts";
import { PANEL_PROBE, type Probe, probesFor } from "./probes.ts";
import type { Version } from "./render.ts";
import { allowanceFor, type Rendered } from "../../artefacts/probes/rounding.ts";
import { type Target, targetOf } from "./target.ts";

/** A check, with the outputs that it was made from if both sides gave one. */
export interface PictureCheck {
  check: Check;
  outputs?: Outputs;
}

/** One plug-in's checks, and a note on the probes that lie outside what it takes. */
export interface PictureVerdicts {
  checks: PictureCheck[];
  notes: string[];
}

interface ProbeRuling extends Ruling {
  probe: Probe;
  outputs?: Outputs;
}

/** Judges two versions of a plug-in. Throws only if the device is lost. */
export async function judgePictures(
  base: Version,
  head: Version,
  policy: GatePolicy,
): Promise<PictureVerdicts> {
  const probes = await probesFor(base, head);
  let target: Promise<Target | string> | undefined;
  const standards: Standards = {
    base,
    policy,
    target: () => target ??= targetOf(base, head, probes),
  };

  const rulings: ProbeRuling[] = [];
  const refused: { probe: Probe; reason: string }[] = [];
  for (const probe of probes) {
    const before = await tryRender(base, probe);
    const after = await tryRender(head, probe);
    if ("image" in before && "image" in after) {
      const allowance = allowanceFor(before, {
        isSoftware: base.context.gpu.capabilities.software,
        hasMediump: probe.onPhone && hasMediump(base, head),
      });
      const outputs = { probe, before: before.image, after: after.image, allowance };
      const ruling = await judgeProbe(outputs, standards).catch(judgeUnscorable);
      rulings.push({ ...ruling, probe, outputs });
    } else if (isRefusal(before) && isRefusal(after) && mayBeRefused(probe, base)) {
      refused.push({ probe, reason: after.reason });
    } else {
      const ruling = judgeUnrendered(before, after);
      // A side that fails the plainest probe would fail each of the others, perhaps slowly.
      const isHopeless = probe === probes[0] && [before, after].some(isFailure);
      if (isHopeless) ruling.message += " No other probe was tried.";
      rulings.push({ ...ruling, probe });
      if (isHopeless) break;
    }
  }

  const groups = Map.groupBy(
    rulings,
    ({ probe, verdict, loosened }) => [probe.name, verdict, loosened].join(),
  );
  const notes = [...Map.groupBy(refused, ({ probe }) => probe.name)].map(([name, group]) => {
    const widths = listOf(group.map(({ probe }) => probe.width.name));
    const why = sentence(group[0]!.reason);
    return `Both sides of ${head.filter.id} refuse the probe "${name}" at ${widths}: ${why}`;
  });
  const isOnPhone = hasMediump(base, head);
  return { checks: [...groups.values()].map((group) => checkOf(group, isOnPhone)), notes };
}

function hasMediump(...versions: Version[]): boolean {
  return versions.some(({ filter }) => filter.lowPrecision);
}

/** Why an error left no output. A lost device is no fault of the filter's, and is thrown on. */
function unrenderedBy(error: unknown): Unmeasured {
  const outcome = unmeasuredBy(error);
  if (outcome.reasonCode === "device-lost") throw error;
  return outcome;
}

function tryRender(version: Version, probe: Probe): Promise<Rendered | Unmeasured> {
  return (probe.onPhone ? version.onPhone : version).render(probe, probe.width.blur)
    .catch(unrenderedBy);
}

function isRefusal(outcome: Rendered | Unmeasured): outcome is Unmeasured {
  return "reasonCode" in outcome && outcome.reasonCode === "unsupported";
}

function isFailure(outcome: Rendered | Unmeasured): boolean {
  return "status" in outcome && outcome.status === "failed";
}

/** Whether a filter is free to say that it does not take a probe: HDR, an end of its range, or a frame too small for its region. */
function mayBeRefused({ image, width, name }: Probe, { filter }: Version): boolean {
  if (filter.region && name !== PANEL_PROBE) return true;
  return peakOf(image) > 1 || width.isEnd === true;
}

function judgeUnrendered(before: Rendered | Unmeasured, after: Rendered | Unmeasured): Ruling {
  if ("image" in after) {
    const why = sentence((before as Unmeasured).reason);
    return { verdict: "unjudged", message: `the base cannot run it: ${why}` };
  }
  const why = sentence(after.reason);
  if ("reason" in before) {
    return { verdict: "unjudged", message: `neither side can run it: ${why}` };
  }
  const verdict = after.reasonCode === "over-budget" ? "unjudged" : "worse";
  return { verdict, message: `only the base can run it: ${why}` };
}

function judgeUnscorable(error: unknown): Ruling {
  const why = sentence(unrenderedBy(error).reason);
  return { verdict: "worse", message: `the picture changed, and could not be scored: ${why}` };
}

/** One check for the widths at which one image got one verdict. The first speaks for them all. */
function checkOf(group: ProbeRuling[], isOnPhone: boolean): PictureCheck {
  const { probe, verdict, before, after, loosened, accepted, outputs } = group[0]!;
  const precision = probe.onPhone && isOnPhone ? ", with mediump and lowp at 16 bits" : "";
  const widthsOf = (rulings: ProbeRuling[]): string =>
    listOf(rulings.map(({ probe }) => probe.width.name));
  const [first, ...others] = Map.groupBy(group, ({ message }) => message).values();
  const inWords = (rulings: ProbeRuling[]): string =>
    `At ${widthsOf(rulings)}${precision}, ${rulings[0]!.message}`;
  const sentences = [inWords(first!)];
  if (verdict === "same" || verdict === "unjudged") sentences.push(...others.map(inWords));
  else if (others.length > 0) {
    sentences.push(`It is also ${verdict} at ${widthsOf(others.flat())}.`);
  }
  const message = sentences.join(" ");
  return {
    check: {
      measure: "picture",
      subject: probe.name,
      verdict,
      message,
      before,
      after,
      loosened,
      accepted,
    },
    outputs,
  };
}

function listOf(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(unique(names));
}

function sentence(reason: string): string {
  return reason.trim().replace(/[^.?]$/, "$&.");
}
