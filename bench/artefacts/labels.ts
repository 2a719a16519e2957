/**
 * The artefact measures in words. It imports no package, so that pages can use it.
 *
 * @module
 */
import { type Sigmas, widestSigma } from "../../image/sigma.ts";
import type { Artefacts, FaultName } from "./measures.ts";

/** One measure, ready to print. */
export interface ArtefactLine {
  key: FaultName;
  label: string;
  /** The figure with its unit, or why there is none. */
  value: string;
  /** What it means and what an exact Gaussian scores, in a sentence. */
  meaning: string;
  /** Whether it is large enough to see. */
  visible: boolean;
}

type Measured = Artefacts & Sigmas & { varying?: true; scene?: string };

interface Wording<Value> {
  label: string;
  meaning: string;
  show(value: Value, asked: Sigmas): string;
  /** How far a figure is from the ideal, where that is not the figure itself. */
  fault?(value: Value, asked: Sigmas): number;
  /** A rule of thumb for the fault at which people notice. */
  visibleFrom: number;
}

function signed(value: number, digits: number): string {
  const size = Math.abs(value).toFixed(digits);
  return Number(size) === 0 ? size : `${value < 0 ? "−" : "+"}${size}`;
}

const rmsSigma = ({ sigma, sigmaY }: Sigmas): number =>
  sigmaY === undefined ? sigma : Math.hypot(sigma, sigmaY) / Math.SQRT2;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

const WORDINGS: { [Key in FaultName]-?: Wording<NonNullable<Artefacts[Key]>> } = {
  measuredSigma: {
    label: "Measured σ",
    meaning: "The width of the blur that comes out; ideally the σ that was asked for.",
    show: (value, asked) =>
      `${value.toFixed(2)} px (${signed(100 * (value / rmsSigma(asked) - 1), 1)}%)`,
    fault: (value, asked) => Math.abs(value / rmsSigma(asked) - 1),
    visibleFrom: 0.1,
  },
  measuredSigmas: {
    label: "Across and down",
    meaning: "The width of the blur along each axis; ideally the two σ that were asked for.",
    show: (value) => `${value.map((part) => part.toFixed(2)).join(", ")} px`,
    fault: ([x, y], asked) =>
      Math.max(Math.abs(x - asked.sigma), Math.abs(y - asked.sigmaY!)) / widestSigma(asked),
    visibleFrom: 0.1,
  },
  centroidShift: {
    label: "Shift",
    meaning: "How far the image moves right and down; ideally 0.",
    show: (value) => `${value.map((part) => signed(part, 2)).join(", ")} px`,
    fault: (value) => Math.hypot(...value),
    visibleFrom: 0.25,
  },
  gain: {
    label: "Gain",
    meaning: "Brightness out over brightness in; ideally 1.",
    show: (value) => value.toFixed(4),
    fault: (value) => Math.abs(value - 1),
    visibleFrom: 0.01,
  },
  borderError: {
    label: "Border error",
    meaning: "How far the edges are from the border asked for; ideally 0, and 50% if they go dark.",
    show: percent,
    visibleFrom: 0.02,
  },
  anisotropy: {
    label: "Anisotropy",
    meaning: "How much narrower the blur is one way than another; 0 if round, 11% for a square.",
    show: percent,
    visibleFrom: 0.05,
  },
  epsilon: {
    label: "Shift variance ε",
    meaning: "How much a thin line's blur depends on where the line is; 0 for a convolution.",
    show: (value) => value.toFixed(4),
    visibleFrom: 0.04,
  },
  epsilon0: {
    label: "Pulsing ε₀",
    meaning: "How much a thin line's peak depends on where the line is; 0 for a convolution.",
    show: (value) => value.toFixed(4),
    visibleFrom: 0.01,
  },
  flicker: {
    label: "Flicker",
    meaning: "The most that a moving bar changes in brightness; 0 for a convolution.",
    show: percent,
    visibleFrom: 0.03,
  },
  popping: {
    label: "Popping",
    meaning: "The largest jump as σ animates, over the Gaussian's; about 1 if smooth.",
    show: (value) => `${value.toFixed(2)}×`,
    visibleFrom: 3,
  },
  banding: {
    label: "Banding",
    meaning: "Steps on a dark ramp, in 8-bit levels; ideally 0, or 1 in an 8-bit format.",
    show: (value) => `${value.toFixed(2)} levels`,
    visibleFrom: 1.5,
  },
  colorDrift: {
    label: "Colour drift",
    meaning: "How far a grey's red, green and blue part; ideally 0.",
    show: percent,
    visibleFrom: 0.02,
  },
  alphaLeak: {
    label: "Alpha leak",
    meaning: "The fringe where an opaque area meets a transparent one; ideally 0.",
    show: percent,
    visibleFrom: 0.01,
  },
  negativeLight: {
    label: "Negative light",
    meaning: "How far below zero a bright point's blur goes, over its peak; ideally 0.",
    show: (value) => `${(100 * value).toFixed(2)}%`,
    // Around a glow ten times as bright as white, this turns a grey of 25/255 black.
    visibleFrom: 0.001,
  },
  nanFootprint: {
    label: "NaN footprint",
    meaning: "Pixels that one NaN ruins; a Gaussian's whole window, or 0 if NaN is dropped.",
    show: (value) => `${value.toLocaleString("en-US")} px`,
    // Nearly every blur spreads a NaN, so a mark would single out none.
    visibleFrom: Infinity,
  },
  pointFlicker: {
    label: "Point flicker",
    meaning: "How much one bright pixel's glow dims as it moves; 0 if light is kept.",
    show: percent,
    visibleFrom: 0.1,
  },
  edgeFlicker: {
    label: "Edge flicker",
    meaning: "The most that a panel's pixels change as it moves by a pixel; ideally 0.",
    show: percent,
    visibleFrom: 0.02,
  },
  levelSteps: {
    label: "Level steps",
    meaning: "The largest step between levels of blur along a ramp, in 8-bit levels; ideally 0.",
    show: (value) => `${value.toFixed(2)} levels`,
    visibleFrom: 3,
  },
};

/** Whether a measure is one that a case of this kind can have. */
function applies(key: FaultName, artefacts: Measured): boolean {
  const isOfAScene = artefacts.varying || artefacts.scene !== undefined;
  if (isOfAScene) return key === "levelSteps";
  if (key === "measuredSigmas" && artefacts.sigmaY === undefined) return false;
  const isForSome = key === "edgeFlicker" || key === "levelSteps" || !!artefacts.unmeasured;
  return !isForSome || artefacts[key] !== undefined;
}

/** Every measure of one filter at the σ that it was asked for, in reading order. */
export function artefactLines(artefacts: Measured): ArtefactLine[] {
  const keys = (Object.keys(WORDINGS) as FaultName[]).filter((key) => applies(key, artefacts));
  return keys.map((key) => {
    const { label, meaning, show, visibleFrom } = WORDINGS[key] as Wording<unknown>;
    const figure = artefacts[key];
    const value = figure === undefined ? "not measured" : show(figure, artefacts);
    return { key, label, value, meaning, visible: (faultOf(artefacts, key) ?? 0) >= visibleFrom };
  });
}

/** How much further from its ideal a measure may go, in the unit that its figure is shown in. */
export function toleranceText(key: FaultName, allowed: number, asked: Sigmas): string {
  const rounded = (value: number): number => Number(value.toPrecision(3));
  if (key === "measuredSigmas") return `${rounded(allowed * widestSigma(asked))} px`;
  if (key === "nanFootprint") return WORDINGS[key].show(Math.floor(allowed), asked);
  if (key === "centroidShift") return `${allowed} px`;
  const unit = WORDINGS[key].show(1, asked).match(/%|×| levels/)?.[0] ?? "";
  return `${unit === "%" ? rounded(100 * allowed) : allowed}${unit}`;
}

/** How far one measure is from the ideal, if it was taken. Less is better. */
export function faultOf(artefacts: Measured, key: FaultName): number | undefined {
  const figure = artefacts[key];
  if (figure === undefined) return undefined;
  const { fault } = WORDINGS[key] as Wording<unknown>;
  return fault ? fault(figure, artefacts) : Number(figure);
}
