/**
 * `pictures.json`: what the report shows of a run's outputs. It lies beside the results, which stay
 * small enough to keep for every commit.
 *
 * @module
 */
import { z } from "zod";
import { VARYING_MODES } from "../../image/blur_map.ts";
import { type Border, BORDERS } from "../../image/border.ts";
import { FORMATS } from "../../image/formats.ts";
import { ROUNDINGS } from "../../image/rounding.ts";
import { sigmaName, type Sigmas } from "../../image/sigma.ts";

/** The name of the pictures file, beside `results.json`. */
export const PICTURES_FILE = "pictures.json";
/** The newest `schemaVersion` of a pictures file. */
export const PICTURES_VERSION = 1;

/** Only inline images, so that a stored file cannot make a report fetch anything. */
const url = z.string().regex(
  /^data:image\/(png|webp);base64,[\w+/=]*$/,
  "expected an inline image",
);

const scene = z.object({
  name: z.string(),
  width: z.number(),
  height: z.number(),
  input: url,
  blurMap: url.describe("White is the largest σ"),
  reference: url,
  varyingMode: z.enum(VARYING_MODES).optional().describe("The reference's, if it does not spread"),
  outputs: z.array(z.object({ filter: z.string(), shape: z.string().optional(), url })),
});

const size = { width: z.number().int().positive(), height: z.number().int().positive() };
const sigma = z.number().nonnegative();

const blur = { sigma, sigmaY: sigma.optional(), border: z.enum(BORDERS).optional() };

const settings = z.object({
  shape: z.string().optional(),
  intermediate: z.enum(FORMATS).optional(),
  rounding: z.enum(ROUNDINGS).optional(),
});

const SETTINGS_NOTE = "As its cases store them. Without this, those of the first case that fits";

const viewer = z.object({
  image: z.string(),
  ...size,
  format: z.enum(FORMATS),
  settings: settings.optional().describe(SETTINGS_NOTE),
  crop: z.object(size).describe("The top left corner of the image, which every picture shows"),
  toneMapped: z.boolean(),
  input: url,
  references: z.array(z.object({
    ...blur,
    filter: z.string().optional().describe("The filter whose own region or ramp it is for"),
    url,
  })),
  outputs: z.array(z.object({ filter: z.string(), ...blur, url, heatMap: url })),
});

const omitted = z.object({ reason: z.string() });

const profile = z.object({
  stepPx: z.number().positive().describe("Between values; the middle one is at the impulse"),
  response: z.array(z.number()).describe("Along the impulse's row, over the Gaussian's peak"),
  gaussian: z.array(z.number()),
});

const impulse = z.object({ url, format: z.enum(FORMATS), profile });

const dot = z.object({
  url: url.describe("Square frames side by side, each centred on the dot"),
  frames: z.number().int().positive(),
  stepPx: z.number().describe("How far right the dot moves from one frame to the next"),
  diameterPx: z.number(),
});

const card = z.object({
  filter: z.string(),
  sigma,
  settings: settings.extend({
    format: z.enum(FORMATS),
    sigmaY: sigma.optional(),
    border: z.enum(BORDERS).optional(),
  }).optional().describe(SETTINGS_NOTE),
  impulse: impulse.or(omitted),
  dot: dot.or(omitted),
});

/** What a pictures file must hold. */
export const picturesSchema = z.object({
  schemaVersion: z.literal(PICTURES_VERSION),
  date: z.string().describe("The date of the run, which ties the pictures to its results"),
  scene: scene.optional(),
  otherScenes: z.array(scene).optional().describe("The scenes after the first"),
  viewer: viewer.optional(),
  otherViewers: z.array(viewer).optional().describe("Other images, sizes and settings"),
  cards: z.array(card).optional(),
  failures: z.array(z.string()).optional().describe("Why pictures of scored cases are missing"),
});

/** Everything that a report shows of a run's outputs. */
export type Pictures = z.infer<typeof picturesSchema>;
/** A scene, its blur map, and each filter's output on it. */
export type ScenePictures = z.infer<typeof scene>;
/** Crops and heat maps of one image at one size, with one choice of `settings`. */
export type ViewerPictures = z.infer<typeof viewer>;
/** The figures on one filter's card, at one blur. */
export type CardPictures = z.infer<typeof card>;
/** One lit pixel after a filter. */
export type ImpulsePicture = z.infer<typeof impulse>;
/** The frames of a moving dot. */
export type DotPicture = z.infer<typeof dot>;
/** The row through an impulse response. */
export type Profile = z.infer<typeof profile>;

/** The pictures of every scene. */
export function scenesIn({ scene, otherScenes = [] }: Partial<Pictures> = {}): ScenePictures[] {
  return scene ? [scene, ...otherScenes] : [];
}

/** The crops of every image, size and setting. */
export function viewersIn({ viewer, otherViewers = [] }: Partial<Pictures> = {}): ViewerPictures[] {
  return viewer ? [viewer, ...otherViewers] : otherViewers;
}

/** The settings of a case that all the crops in a viewer share, other than its format. */
export function viewerSettings(from: z.infer<typeof settings>): z.infer<typeof settings> {
  const { shape, intermediate, rounding } = from;
  return {
    ...shape && { shape },
    ...intermediate && { intermediate },
    ...rounding && { rounding },
  };
}

/** What tells one viewer from another. */
export function viewerKey(
  viewer: Pick<ViewerPictures, "image" | "width" | "height" | "format" | "settings">,
): string {
  const { image, width, height, format, settings } = viewer;
  return JSON.stringify([image, width, height, format, settings && viewerSettings(settings)]);
}

/** What tells one of the viewer's references from another. */
export function referenceKey(entry: Sigmas & { border?: Border }): string {
  return `${sigmaName(entry)} ${entry.border ?? "mirror"}`;
}
