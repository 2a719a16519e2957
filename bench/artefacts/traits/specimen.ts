import type { Border } from "../../../image/border.ts";
import type { Image } from "../../../image/image.ts";
import type { Sigmas } from "../../../image/sigma.ts";
import type { Rendered } from "../probes/rounding.ts";

/** One filter at one blur, whose traits are to be measured. */
export interface Specimen extends Sigmas {
  border: Border;
  isSoftware: boolean;
  render(image: Image): Promise<Rendered>;
}
