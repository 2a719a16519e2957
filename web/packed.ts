/**
 * A job as JSON, which a page carries, and the way back from it.
 *
 * @module
 */
import { decode, encode } from "fast-png";
import * as engine from "../bench/engine.ts";
import type { GpuJob } from "../bench/jobs.ts";
import type { Suite } from "../bench/run/suite.ts";
import type { Filter } from "../filters/filter.ts";
import type { StoredImage } from "../plugins/pipeline/given_sources.ts";
import type { ShaderSource } from "../plugins/pipeline/plan_builder.ts";
import {
  pipelinePluginFilter,
  type PluginSource,
  shaderFilter,
  tapPluginFilter,
  validatedFilter,
} from "../plugins/plugin.ts";
import { fixtureSource, type ImageSource } from "../fixtures/standard.ts";
import { type Image, type Size, sizeName } from "../image/image.ts";
import { type Shape, shapeNamed, shapeOfMask } from "../image/shapes.ts";
import { UnsupportedError } from "../support/errors.ts";

/** An image at one size: PNG where 8 bits hold it exactly, and else its float32 values. */
export interface PackedImage extends Size {
  encoding: "png" | "float32";
  base64: string;
}

/** An image file that a pipeline's passes read. */
export type PackedTexture = PackedImage & Pick<StoredImage, "format">;

/** A suite, with names and data in place of code. */
export interface PackedSuite extends Omit<Suite, "filters" | "images" | "shape" | "limited"> {
  /** A pipeline's image files are in `images`, and not in its `plugin`. */
  filters: { id: string; plugin?: PluginSource; images?: Record<string, PackedTexture> }[];
  /** A standard image has no pixels here. A file has them at each size, under `""` for its own. */
  images: { name: string; file?: string; sizes?: Record<string, PackedImage> }[];
  shape?: { name: string; file?: string; mask?: PackedImage };
  limited?: string[];
}

/** What a page has of users' modules and of other versions of blurbench, by path. */
export type Modules = Record<string, { default?: unknown } & Partial<typeof engine>>;

/** An image as a page carries it. */
export function packImage(image: Image): PackedImage {
  const { width, height, data } = image;
  const levels = Uint8Array.from(data, (value) => Math.round(255 * value));
  const isExact = data.every((value, index) => value === Math.fround(levels[index]! / 255));
  const bytes = isExact
    ? encode({ width, height, channels: 4, data: levels })
    : new Uint8Array(Float32Array.from(data).buffer);
  return { width, height, encoding: isExact ? "png" : "float32", base64: bytes.toBase64() };
}

function unpackImage({ width, height, encoding, base64 }: PackedImage): Image {
  const bytes = Uint8Array.fromBase64(base64);
  const data = encoding === "png"
    ? Float32Array.from(decode(bytes).data, (level) => level / 255)
    : new Float32Array(bytes.buffer);
  return { width, height, data };
}

function pluginFilters(
  plugin: PluginSource,
  modules: Modules,
  textures: Record<string, PackedTexture> = {},
): Filter[] {
  const { path } = plugin;
  if (plugin.kind === "taps") return [tapPluginFilter(plugin)];
  if (plugin.kind === "shader") return [validatedFilter(shaderFilter(path, plugin.code), plugin)];
  if (plugin.kind !== "pipeline") {
    return [modules[path]!.default].flat().map((filter) => validatedFilter(filter, plugin));
  }
  const translated: ShaderSource = (request) => {
    const shaders = plugin.shaders[JSON.stringify(request)];
    if (shaders) return shaders;
    throw new UnsupportedError("its defines take a value here that was not compiled into the page");
  };
  const images = Object.entries(textures)
    .map(([name, packed]) => [name, { image: unpackImage(packed), format: packed.format }]);
  return [pipelinePluginFilter({ ...plugin, images: Object.fromEntries(images) }, translated)];
}

function unpackImageSource({ name, file, sizes }: PackedSuite["images"][number]): ImageSource {
  if (!sizes) return fixtureSource(name);
  const load = (size?: Size): Promise<Image> => {
    const atSize = size ? sizes[sizeName(size)] : undefined;
    return Promise.resolve(unpackImage(atSize ?? sizes[""]!));
  };
  return { name, file, load };
}

function unpackShape({ name, file, mask }: NonNullable<PackedSuite["shape"]>): Shape {
  return mask ? { ...shapeOfMask(name, unpackImage(mask)), name, file } : shapeNamed(name);
}

function builtInFilters({ CATALOGUE, ON_DEMAND = [] }: Partial<typeof engine>): Filter[] {
  return [...CATALOGUE!, ...ON_DEMAND];
}

function unpackSuite(
  { filters, images, shape, limited, ...rest }: PackedSuite,
  modules: Modules,
  builtIn: readonly Filter[],
): Suite {
  return {
    ...rest,
    filters: filters.map(({ id, plugin, images }) => {
      const candidates = plugin ? pluginFilters(plugin, modules, images) : builtIn;
      return candidates.find((filter) => filter.id === id)!;
    }),
    images: images.map(unpackImageSource),
    shape: shape && unpackShape(shape),
    limited: limited && new Set(limited),
  };
}

/** A job, ready to do. */
export function unpackJob(
  job: GpuJob<PackedSuite>,
  modules: Modules,
  sharesExecutor: boolean,
): GpuJob {
  if (job.kind === "profile") return job;
  if (job.kind !== "gate") {
    return { ...job, suite: unpackSuite(job.suite, modules, builtInFilters(engine)) };
  }
  const engineOf = (side: { engine?: string }): Partial<typeof engine> =>
    side.engine ? modules[side.engine]! : engine;
  const headEngine = engineOf(job.sides[1]);
  const [base, head] = job.sides.map((side) => {
    const sideEngine = engineOf(side);
    const suite = unpackSuite(side.suite, modules, builtInFilters(sideEngine));
    const { prepare } = sharesExecutor ? headEngine : sideEngine;
    return { ...side, suite, prepare: prepare! };
  });
  return { ...job, sides: [base!, head!] };
}
