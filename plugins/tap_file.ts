/**
 * The tap filter file: what `fit` writes, and the simplest plug-in.
 *
 * @module
 */
import { z } from "zod";
import { type Border, BORDER_ALIASES, BORDERS } from "../image/border.ts";
import { sigmaName } from "../image/sigma.ts";
import { UnsupportedError } from "../support/errors.ts";
import { CUSTOM_FAMILY, type Filter, MAX_SIGMA, MIN_SIGMA } from "../filters/filter.ts";
import { planStages } from "../filters/taps/chain.ts";
import { stagesOf } from "../filters/taps/full_size.ts";

/** The newest `schemaVersion` of a tap filter file. */
export const TAP_FILE_VERSION = 1;
const MAX_PASSES = 64;
const MAX_TAPS = 2048;
const MAX_OFFSET = 16384;

/** A filter's id: any text that can stand in a comma-separated list of globs. */
export const idSchema: z.ZodString = z.string().max(100)
  .regex(/^[^\s,*?](?:[^,*?\p{Cc}]*[^\s,*?])?$/u, "an id is one line with no comma, * or ?");

/** A border, by any of its names. */
export const borderSchema: z.ZodType<Border, string> = z.enum([
  ...BORDERS,
  ...Object.keys(BORDER_ALIASES),
])
  .transform((name) => BORDER_ALIASES[name] ?? name as Border);

const offset = z.number().min(-MAX_OFFSET).max(MAX_OFFSET);

/** What a tap filter file may hold. */
export const tapFileSchema = z.strictObject({
  $schema: z.string().optional(),
  schemaVersion: z.literal(TAP_FILE_VERSION).optional(),
  id: idSchema,
  summary: z.string().optional(),
  sigma: z.number().min(MIN_SIGMA).max(MAX_SIGMA).describe("The blur it stands for, in pixels"),
  sigmaY: z.number().min(0).max(MAX_SIGMA).optional().describe("Its σ down, where that differs"),
  border: borderSchema.optional().describe("The one border that it has"),
  scalable: z.boolean().optional().describe("At another σ, scale the offsets instead of skipping"),
  shape: z.string().optional().describe("The shape that it draws, where that is not a Gaussian"),
  fit: z.strictObject({
    command: z.array(z.string()).describe("The arguments that made it"),
    loss: z.number(),
    iterations: z.number().int().nonnegative().describe("Whole iterations of the search"),
    device: z.enum(["cpu", "gpu"]).describe("What scored the candidates"),
  }).optional(),
  passes: z.array(z.strictObject({
    taps: z.array(z.tuple([offset, offset, z.number().min(-1e6).max(1e6)])).min(1).max(MAX_TAPS)
      .describe("[dx, dy, weight], in source pixels, x right and y down"),
  })).min(1).max(MAX_PASSES),
});

/** Full-size passes of taps, and the σ that they stand for. */
export type TapFile = z.infer<typeof tapFileSchema>;

/** The filter that a file describes. */
export function tapFileFilter(file: TapFile): Filter {
  const taps = file.passes.reduce((sum, pass) => sum + pass.taps.length, 0);
  return {
    id: file.id,
    family: CUSTOM_FAMILY,
    summary: file.summary ??
      `A tap filter for σ ${file.sigma}. Passes: ${file.passes.length}; taps: ${taps}.`,
    sigma: file.scalable ? undefined : file.sigma,
    sigmaY: file.scalable ? undefined : file.sigmaY,
    shape: file.shape,
    takes: file.scalable || file.sigmaY !== undefined ? ["sigmaY"] : undefined,
    borders: file.border && [file.border],
    plan(request) {
      const { sigma, sigmaY = sigma, border } = request;
      const fileSigmaY = file.sigmaY ?? file.sigma;
      if ((sigma !== file.sigma || sigmaY !== fileSigmaY) && !file.scalable) {
        throw new UnsupportedError(
          `its taps stand for σ ${sigmaName(file)} and are not marked scalable`,
        );
      }
      const scaleX = sigma / file.sigma;
      const scaleY = fileSigmaY === 0 ? 1 : sigmaY / fileSigmaY;
      // As in an engine, each pass has the image's size, and the sampler alone makes its border.
      const stages = stagesOf(file.passes, scaleX, scaleY);
      return { ...planStages({ ...request, border: "mirror" }, stages), border };
    },
  };
}
