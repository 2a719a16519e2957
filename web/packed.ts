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
import { pipelineFilter, type ShaderSource } from "../plugins/pipeline/pipeline.ts";
import { checked, type PluginSource, shaderFilter } from "../plugins/plugin.ts";
import { tapFileFilter } from "../plugins/tap_file.ts";
import { fixtureSource } from "../fixtures/standard.ts";
import { type Image, type Size, sizeName } from "../image/image.ts";
import { shapeNamed, shapeOfMask } from "../image/shapes.ts";
import { UnsupportedError } from "../support/errors.ts";

/** An image at one size: PNG where 8 bits hold it exactly, and else its float32 values. */
export interface PackedImage extends Size {
  encoding: "png" | "float32";
  base64: string;
}

/** A suite, with names and data in place of code. */
export interface PackedSuite extends Omit<Suite, "filters" | "images" | "shape" | "limited"> {
  filters: { id: string; plugin?: PluginSource }[];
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
  const isExact = data.every((value, at) => value === Math.fround(levels[at]! / 255));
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

function pluginFilters(plugin: PluginSource, modules: Modules): Filter[] {
  const { path } = plugin;
  if (plugin.kind === "taps") return [{ ...tapFileFilter(plugin.file), plugin }];
  if (plugin.kind === "shader") return [checked(shaderFilter(path, plugin.code), plugin)];
  if (plugin.kind !== "pipeline") {
    return [modules[path]!.default].flat().map((filter) => checked(filter, plugin));
  }
  const translated: ShaderSource = (request) => {
    const shaders = plugin.shaders[JSON.stringify(request)];
    if (shaders) return shaders;
    throw new UnsupportedError("its defines take a value here that was not compiled into the page");
  };
  return [checked(pipelineFilter(plugin.file, path, translated), plugin)];
}

function unpackSuite(
  { filters, images, shape, limited, ...rest }: PackedSuite,
  modules: Modules,
  builtIn: readonly Filter[],
): Suite {
  return {
    ...rest,
    filters: filters.map(({ id, plugin }) =>
      (plugin ? pluginFilters(plugin, modules) : builtIn).find((filter) => filter.id === id)!
    ),
    images: images.map(({ name, file, sizes }) => {
      if (!sizes) return fixtureSource(name);
      const load = (size?: Size): Promise<Image> =>
        Promise.resolve(unpackImage(sizes[size ? sizeName(size) : ""] ?? sizes[""]!));
      return { name, file, load };
    }),
    shape: shape &&
      (shape.mask
        ? {
          ...shapeOfMask(shape.name, unpackImage(shape.mask)),
          name: shape.name,
          file: shape.file,
        }
        : shapeNamed(shape.name)),
    limited: limited && new Set(limited),
  };
}

/** A job, ready to do. */
export function unpackJob(
  job: GpuJob<PackedSuite>,
  modules: Modules,
  sharesExecutor: boolean,
): GpuJob {
  const builtInOf = (
    from: Partial<typeof engine>,
  ): Filter[] => [...from.CATALOGUE!, ...from.ON_DEMAND ?? []];
  if (job.kind !== "gate") {
    return { ...job, suite: unpackSuite(job.suite, modules, builtInOf(engine)) };
  }
  const engines = job.sides.map((side) => side.engine ? modules[side.engine]! : engine);
  const [base, head] = job.sides.map((side, n) => (
    {
      ...side,
      suite: unpackSuite(side.suite, modules, builtInOf(engines[n]!)),
      prepare: engines[sharesExecutor ? 1 : n]!.prepare!,
    }
  ));
  return { ...job, sides: [base!, head!] };
}
