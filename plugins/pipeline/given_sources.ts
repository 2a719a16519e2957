/**
 * The sources that no pass of a pipeline draws: its image files and the blur map.
 *
 * @module
 */
import type { BlurRequest } from "../../filters/filter.ts";
import { BLUR_MAP, type FragmentPass, type TextureSpec } from "../../gpu/plan.ts";
import type { Image } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import { underKey } from "../declarations.ts";
import { ADAPTED_MAP, adaptedMap } from "./blur_map.ts";
import type { ImageSpec, PassSpec, PipelineFile } from "./file.ts";

/** A texture that passes may read and not write. */
export interface GivenSource {
  /** Its name in the plan. */
  name: string;
  texture: TextureSpec;
  /** The pass that fills it, unless it has data. */
  pass?: FragmentPass;
  /** How it is sampled, where that is not as the pass's other sources are. */
  sampling?: Omit<ImageSpec, "file">;
}

/** An image file's values as they are stored, in the smallest format that holds them. */
export interface StoredImage {
  image: Image;
  format: "rgba8unorm" | "rgba16float";
}

/** Each of a file's `images`, by name, in the long form. */
export function imageSpecsOf({ images = {} }: Pick<PipelineFile, "images">): [string, ImageSpec][] {
  return Object.entries(images)
    .map(([name, spec]) => [name, typeof spec === "string" ? { file: spec } : spec]);
}

/** Whether some passes read the blur map, and not a result that they give its name. */
export function readsBlurMap(specs: readonly PassSpec[]): boolean {
  if (specs.some(({ name }) => name === BLUR_MAP)) return false;
  return specs.some(({ sources = {} }) =>
    sources === BLUR_MAP || Object.values(sources).includes(BLUR_MAP)
  );
}

/** Throws if a file adapts a map that it does not read, or gives an image a name that is taken. */
export function requireGivenSources(
  file: PipelineFile,
  path: string,
  specs: readonly PassSpec[],
): void {
  if (file.blurMap !== undefined && !readsBlurMap(specs)) {
    throw new InputError(
      `${path}: it has a "blurMap" key, and no pass reads the map. Name it in a pass's "sources", ` +
        'as in { "image": "previous", "mask": "blurMap" }.',
    );
  }
  const taken = ["input", "previous", "output", BLUR_MAP, ...specs.map(({ name }) => name)];
  const clash = Object.keys(file.images ?? {}).find((name) => taken.includes(name));
  if (clash) throw new InputError(`${path}: the name "${clash}" is taken. Give the image another.`);
}

/** A file's given sources for one request, by the names that its passes call them. */
export function givenSources(
  { file, path, images }: { file: PipelineFile; path: string; images: Record<string, StoredImage> },
  specs: readonly PassSpec[],
  request: BlurRequest,
): Map<string, GivenSource> {
  const sources = new Map<string, GivenSource>();
  if (!specs.some(({ name }) => name === BLUR_MAP)) {
    const map = underKey(path, "blurMap", () => adaptedMap(file.blurMap, request));
    sources.set(BLUR_MAP, { name: ADAPTED_MAP, ...map });
  }
  for (const [name, { file: _, ...sampling }] of imageSpecsOf(file)) {
    const { image, format } = images[name]!;
    sources.set(name, {
      name: `image ${name}`,
      texture: { width: image.width, height: image.height, format, isData: true, data: image },
      sampling: Object.keys(sampling).length > 0 ? sampling : undefined,
    });
  }
  return sources;
}
