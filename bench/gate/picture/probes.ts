/**
 * Which images a plug-in blurs, and how widely. The base chooses, so a change cannot pick its own
 * test.
 *
 * @module
 */
import { MIN_SIGMA, type Parameter } from "../../../filters/filter.ts";
import { loadScene } from "../../../fixtures/scenes.ts";
import { asUploaded } from "../../../image/formats.ts";
import type { Image } from "../../../image/image.ts";
import { distinctSigmas, sigmaName, type Sigmas, sigmasOf } from "../../../image/sigma.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { frameFor } from "../../artefacts/declared.ts";
import { calibrate } from "../../calibration/calibrate.ts";
import { byNearness } from "../../results/case.ts";
import type { BlurSettings } from "../../run/blur.ts";
import {
  brightPhotograph,
  cutOut,
  lights,
  mosaic,
  photograph,
  PHOTOGRAPH_SIZE,
} from "../../artefacts/probes/images.ts";
import type { Version } from "./render.ts";

/** It holds HDR and NaN, and every adapter filters it. */
const FORMAT = "rgba16float";
/** The σ of most probes. It is no whole number, so that rounding σ shows. */
const USUAL_SIGMA = 2.7;
/** The top of a range that has no declared end: the first of these that is cheap enough. */
const WIDE_SIGMAS = [64, 32, 16];
/** The most reads for the top of a range. It is a count, so that every run chooses alike. */
const MAX_READS = { software: 5e7, hardware: 5e9 };
const STRIP_THICKNESS = 21;
const PANEL_SIZE = { width: 240, height: 150 };

/** The name of the probe whose frame is sure to hold a filter's region. */
export const PANEL_PROBE = "whole panel";

/** Every σ that a probe may ask for besides the config's. */
export const PROBE_SIGMAS = [0, MIN_SIGMA, USUAL_SIGMA, ...WIDE_SIGMAS];

/** A point in a filter's range. */
export interface Width {
  /** Such as `σ 4` or `radius 0.2`. */
  name: string;
  blur: BlurSettings;
  /** The config has the filter scored against the Gaussian of this σ. */
  isScored?: boolean;
  /** It may lie beyond the range that the filter takes. */
  isEnd?: boolean;
  /** The parameter's value was not found from `blur.sigma`, which says nothing of the blur. */
  hasUnknownSigma?: boolean;
}

/** One image at one width. */
export interface Probe {
  /** The image's name, which is the subject of its checks. */
  name: string;
  image: Image;
  blurMap?: Float32Array;
  width: Width;
  /** It runs with `mediump` and `lowp` values at 16 bits. */
  onPhone?: boolean;
}

/** The points of a filter's range that are probed. */
interface Range {
  usual: Width;
  /** The narrowest that still blurs. */
  narrow: Width;
  /** Those of the config's σ that the base reaches, the smallest first. */
  scored: Width[];
  ends: Width[];
}

/** A plug-in's probes. The first is the plainest: a side that cannot run it is asked no more. */
export async function probesFor(base: Version, head: Version): Promise<Probe[]> {
  const { usual, narrow, scored, ends } = await rangeOf(base, head);
  const main = scored.toSorted((a, b) => byNearness(a.blur.sigma, b.blur.sigma)).slice(0, 1);
  const { format, intermediate, borders = [] } = head.side.suite;
  const variants = borders.slice(1).map((border) => variant(usual, border, { border }));
  if (format !== FORMAT || intermediate) {
    variants.push(variant(main[0] ?? usual, "the config's format", { format, intermediate }));
  }

  const row = mosaic({ width: DEFAULTS.size.width, height: STRIP_THICKNESS });
  const column = mosaic({ width: STRIP_THICKNESS, height: DEFAULTS.size.height });
  const strips = [
    ...probesOf("1080p row", row, [usual, narrow]),
    ...probesOf("1080p column", column, [usual, narrow]),
  ];
  const probes = [
    ...probesOf("photograph", await photograph(), [usual, ...scored, ...ends, ...variants]),
    ...probesOf("HDR photograph", await brightPhotograph(), [usual, ...main]),
    ...probesOf("HDR lights", lights(), [usual, narrow, ...main]),
    ...probesOf("varying alpha", await cutOut(), [usual, ...main]),
    ...strips.map((probe) => ({ ...probe, onPhone: true })),
  ];
  if (base.filter.lowPrecision || head.filter.lowPrecision) {
    // Sixteen bits also overflow in a sum of bright lights, and give 0 / 0 at the narrow end.
    const extremes = [
      ...probesOf("HDR lights at 16 bits", lights(), [usual, ...main]),
      ...probesOf("photograph at 16 bits", await photograph(), ends.slice(0, 1)),
    ];
    probes.push(...extremes.map((probe) => ({ ...probe, onPhone: true })));
  }
  if (base.filter.region) {
    const image = await photograph(frameFor(base.filter, PANEL_SIZE));
    probes.push(...probesOf(PANEL_PROBE, image, [usual, ...main]));
  }
  if (base.filter.takes?.includes("blurMap")) {
    const { image, blurMap } = await loadScene("ramp", PHOTOGRAPH_SIZE, usual.blur.sigma);
    probes.push(...probesOf("blur map", image, [usual]).map((probe) => ({ ...probe, blurMap })));
  }
  return probes;
}

/** An image at each distinct width. Of two with one name, the later stands in the earlier's place. */
function probesOf(name: string, image: Image, widths: Width[]): Probe[] {
  const distinct = new Map(widths.map((width) => [width.name, width]));
  return [...distinct.values()].map((width) => (
    { name, image: asUploaded(image, width.blur.format), width }
  ));
}

function variant({ name, blur }: Width, words: string, changes: Partial<BlurSettings>): Width {
  return { name: `${name} (${words})`, blur: { ...blur, ...changes } };
}

function widthAt({ side }: Version, { sigma, sigmaY }: Sigmas): Width {
  const blur = { sigma, sigmaY, format: FORMAT, border: side.suite.borders?.[0] } as const;
  return { name: `σ ${sigmaName(blur)}`, blur };
}

async function rangeOf(base: Version, head: Version): Promise<Range> {
  const { sigma, sigmaY, parameter } = base.filter;
  if (sigma !== undefined && !parameter) {
    const only = { ...widthAt(base, { sigma, sigmaY }), isScored: true };
    return { usual: only, narrow: only, scored: [only], ends: [] };
  }
  const asked = distinctSigmas(head.side.suite.sigmas.map(sigmasOf))
    .map((sigmas) => widthAt(base, sigmas));
  const scored: Width[] = [];
  for (const width of asked) {
    if (await canPlan(base, width)) scored.push({ ...width, isScored: true });
  }
  const first = scored[0] ?? asked[0]!;
  if (parameter && parameter.name === head.filter.parameter?.name) {
    return await parameterRange(base, parameter, scored, first);
  }
  // Where the sides take different parameters, only the σ that they were calibrated for compare.
  if (parameter || head.filter.parameter) return { usual: first, narrow: first, scored, ends: [] };

  const usual = widthAt(base, { sigma: USUAL_SIGMA });
  const narrow = widthAt(base, { sigma: MIN_SIGMA });
  const ends = [widthAt(base, { sigma: 0 }), narrow, ...await widestAffordable(base)];
  return {
    usual: await canPlan(base, usual) ? usual : first,
    narrow: await canPlan(base, narrow) ? narrow : first,
    scored,
    ends: ends.filter(({ name }) => !scored.some((width) => width.name === name))
      .map((width) => ({ ...width, isEnd: true })),
  };
}

/** The range of a filter that takes a radius or a strength. Both sides get the base's values. */
async function parameterRange(
  { context, filter }: Version,
  { name, min, max, integer }: Parameter,
  scored: Width[],
  { blur }: Width,
): Promise<Range> {
  const at = (value: number): Width => ({
    name: `${name} ${value}`,
    blur: { ...blur, sigmaY: undefined, parameter: { value } },
    hasUnknownSigma: true,
  });
  const partWay = (share: number): Width => {
    const value = min + share * (max - min);
    return at(integer ? Math.round(value) : Number(value.toPrecision(3)));
  };
  const calibrated: Width[] = [];
  for (const width of scored) {
    const { parameter } = await calibrate(context.gpu, filter, width.blur);
    calibrated.push({ ...width, blur: { ...width.blur, parameter } });
  }
  return {
    usual: calibrated[0] ?? partWay(0.5),
    narrow: min === 0 ? partWay(0.05) : at(min),
    scored: calibrated,
    ends: [at(min), at(max)],
  };
}

function canPlan(version: Version, { blur }: Width): Promise<boolean> {
  return version.plan(PHOTOGRAPH_SIZE, blur).then(() => true, () => false);
}

/** The widest of {@linkcode WIDE_SIGMAS} that the base takes at a small cost, if there is one. */
async function widestAffordable(base: Version): Promise<Width[]> {
  const { context } = base;
  const maxReads = MAX_READS[context.gpu.capabilities.software ? "software" : "hardware"];
  for (const sigma of WIDE_SIGMAS) {
    const width = widthAt(base, { sigma });
    const isCheap = await base.plan(PHOTOGRAPH_SIZE, width.blur)
      .then((plan) => context.expectedWork(plan))
      .then((work) => (work?.reads ?? 0) <= maxReads, () => false);
    if (isCheap) return [width];
  }
  return [];
}
