/**
 * The artefact measures as they are stored. One that could not be taken is absent.
 *
 * @module
 */
import { z } from "zod";

const measure = (what: string): z.ZodOptional<z.ZodNumber> => z.number().optional().describe(what);

/** Each measure of a fault, with its definition. */
export const faultsSchema = z.object({
  measuredSigma: measure("The standard deviation of the position-averaged response, in pixels"),
  measuredSigmas: z.tuple([z.number(), z.number()]).optional().describe(
    "The same across and down, where two σ were asked for",
  ),
  centroidShift: z.tuple([z.number(), z.number()]).optional().describe(
    "How far light moves on average, [right, down] in pixels; the worse of an even and an odd size",
  ),
  gain: measure("Brightness out over brightness in, in the middle of a flat image"),
  borderError: measure("The largest departure from the case's border, as a share of brightness"),
  anisotropy: measure("1 − the blur's narrowest width over its widest, among all directions"),
  epsilon: measure("Kraus's ε, with σ as the unit of length; the worse axis"),
  epsilon0: measure("Kraus's ε₀, with σ as the unit of length; the worse axis"),
  flicker: measure("The most that a moving bar's blurred image changes, as a share of brightness"),
  popping: measure("The largest jump in a sweep of σ over an octave, over the reference's"),
  banding: measure("A dark ramp's departure from straight, peak to peak, in 8-bit levels"),
  colorDrift: measure("How far the red, green and blue of a grainy grey part, as a share of it"),
  alphaLeak: measure("The most that colour and alpha part beside transparency, as a share of 1"),
  negativeLight: measure("How far below 0 the blur of an HDR point goes, as a share of its peak"),
  nanFootprint: measure("How many pixels one NaN ruins"),
  pointFlicker: measure(
    "How much the light of one bright pixel changes as it moves, over its most",
  ),
  edgeFlicker: measure("The most that a panel's pixels change as its region moves by a pixel"),
  levelSteps: measure("The largest step between levels of blur along a ramp, in 8-bit levels"),
});

/** All that an inspection stores. */
export const artefactsSchema = faultsSchema.extend({
  radialProfile: z.array(z.object({ radius: z.number(), value: z.number() })).optional().describe(
    "The mean output at each distance in pixels from one bright pixel, as a share of that pixel",
  ),
  unmeasured: z.string().optional().describe("Why the measures that are absent do not apply"),
});

/** The name of a measure that has an ideal and a tolerance. */
export type FaultName = keyof z.infer<typeof faultsSchema>;

/** The measures of one filter at one σ. */
export type Artefacts = z.infer<typeof artefactsSchema>;
