import type { Border } from "../image/border.ts";
import type { Format } from "../image/formats.ts";
import type { Rounding } from "../image/rounding.ts";

/** One value, or a list of them. */
export type OneOrMore<T> = T | readonly T[];

/** The settings that timing and measuring share. Each is the key of that name in `blurbench.json`. */
export interface BlurOptions {
  /** Blur sizes in pixels, each a number or σ across and down as `"16x4"`. The default is 4, 16 and 64. */
  sigma?: OneOrMore<number | string>;
  /** Standard images by name, and files or folders by path or URL. */
  images?: OneOrMore<string | URL>;
  /** The frames to score and time at, such as `"640x360"`, `"1080p"` or `{ width, height }`. */
  size?: OneOrMore<string | { width: number; height: number }>;
  /** What lies beyond the image's edge. The default is `mirror`, or a filter's own if it has one. */
  border?: OneOrMore<Border>;
  /** The format of the input and the output. The default is `rgba16float`. */
  format?: Format;
  /** The format between passes. The default is each filter's choice. */
  intermediate?: Format;
  /** How floats are stored where quality is scored. The default is the adapter's own way. */
  rounding?: OneOrMore<Rounding>;
  /** Where the reference is cut, in σ. The default is 5. */
  truncate?: number;
  /** A shape's name or a mask's path, to draw and score against in place of the Gaussian. */
  shape?: string | URL;
  /** Decodes sRGB before filtering. */
  linear?: boolean;
  /** The seconds that one case may be predicted to take, or it is skipped. The default is 20. */
  budget?: number;
}
