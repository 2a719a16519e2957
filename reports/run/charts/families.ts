import type { PointStyle } from "chart.js";
import { unique } from "../../../support/numbers.ts";
import { themeValue } from "../../page/browser/dom.ts";

/** How a family's points are drawn. Shape carries the family as well as colour does. */
export interface FamilyStyle {
  borderColor: string;
  backgroundColor: string;
  pointStyle: PointStyle;
}

const BUILT_IN = [
  "baseline",
  "pyramid",
  "sparse",
  "spreading",
  "gathering",
  "tensor",
  "cascade",
  "production",
];
const SOLID: PointStyle[] = ["circle", "triangle", "rect", "rectRot"];
const OPEN: PointStyle[] = ["circle", "triangle", "rect", "rectRot", "star", "crossRot", "cross"];
const SHAPES = [...SOLID, ...OPEN];

/** A built-in family looks the same in every report. Users' own share a colour and vary in shape. */
export function familyStyle(family: string, families: readonly string[]): FamilyStyle {
  const order = unique([...BUILT_IN, ...families]).indexOf(family);
  const colour = themeValue(`series-${Math.min(order, BUILT_IN.length)}`);
  const shape = order % SHAPES.length;
  return {
    borderColor: colour,
    backgroundColor: shape < SOLID.length ? colour : themeValue("paper"),
    pointStyle: SHAPES[shape]!,
  };
}

/** A theme's colour, which has six hexadecimal digits, made mostly transparent. */
export function faint(colour: string): string {
  return `${colour}66`;
}
