/**
 * The pipeline file: a blur that someone ships, as its own shaders and the passes that run them.
 *
 * @module
 */
import { z } from "zod";
import { FORMATS } from "../../image/formats.ts";
import { MAX_SIGMA, MIN_SIGMA } from "../../filters/filter.ts";
import { unique } from "../../support/numbers.ts";
import { arithmeticSchema, DECLARATION_KEYS, rectSchema } from "../declarations.ts";
import { borderSchema, idSchema } from "../tap_file.ts";
import { isSensibleRepeat } from "./counts.ts";
import type { Expression } from "./expression.ts";

/** The newest `schemaVersion` of a pipeline file. */
export const PIPELINE_VERSION = 1;

const expression = z.union([z.number(), z.boolean(), z.string().max(500)]);
const name = z.string().min(1).max(100);
const path = z.string().min(1).max(1000);
const identifier = z.string().regex(/^[A-Za-z_]\w*$/, "expected a name of letters, digits and _");

/** A number, a vector, a matrix by columns, or an array of those. */
export type UniformValue = Expression | UniformValue[];
const uniformValue: z.ZodType<UniformValue> = z.union([
  expression,
  z.lazy(() => z.array(uniformValue)),
]);

const filter = z.enum(["linear", "nearest"]);
const repeat = expression.refine(isSensibleRepeat, "expected a whole number of repeats, from 1")
  .optional().describe("How many times to run it. i counts from 0");

/** The keys that say how shaders are read. A file may give them for all its passes. */
const reading = {
  language: z.enum(["glsl", "wgsl", "hlsl", "spirv"]).optional()
    .describe("The shaders' language, where their files' names do not say"),
  includePaths: z.array(path).optional()
    .describe("Folders to search for includes, relative to this file"),
  includes: z.record(z.string(), z.union([path, z.literal(false)])).optional()
    .describe("The file that an include or import stands for, or false to skip it"),
};

const attribute = z.union([
  z.enum(["position", "unit", "pixels", "uv"]),
  z.number(),
  z.array(expression).min(1).max(4),
]);

/** What an input of a vertex shader holds: the target's corners in some units, or a constant. */
export type Attribute = z.infer<typeof attribute>;

const mapValue = arithmeticSchema.describe(
  "What the map holds, from pixelSigma and sigma, the largest. The default is pixelSigma",
);

const blurMap = z.union([
  mapValue,
  z.strictObject({
    value: mapValue.optional(),
    channels: z.string().regex(
      /^(?=.)r?g?b?a?$/,
      'expected channels in order, such as "a" or "rgb"',
    )
      .optional().describe('The channels that hold the value. The default is "r"'),
    format: z.enum(["rgba16float", "rgba8unorm"]).optional().describe("The default is rgba16float"),
  }),
]);

const image = z.strictObject({
  file: path.describe("An image file, relative to this one"),
  wrap: z.enum(["repeat", "mirror", "clamp"]).optional()
    .describe("What lies outside it. The default is the pipeline's border"),
  filter: filter.optional().describe("How it is sampled. The default is as the pass says"),
});

/** An image file that passes may read. */
export type ImageSpec = z.infer<typeof image>;

const pass = z.strictObject({
  shader: path.describe("A shader file, or module.js#Export.path, relative to this one"),
  vertex: path.optional().describe("Its own vertex shader, in the same language"),
  entry: identifier.optional().describe("The function to run, if the file has several"),
  prelude: z.string().optional().describe("Code that the engine puts in front of both shaders"),
  vertexPrelude: z.string().optional().describe("Code in front of the vertex shader alone"),
  fragmentPrelude: z.string().optional().describe("Code in front of the fragment shader alone"),
  ...reading,
  defines: z.record(identifier, expression).optional().describe(
    "Macros, or WGSL constants. Text may hold {arithmetic}. One that is false is not defined",
  ),
  uniforms: z.record(z.string(), uniformValue).optional(),
  attributes: z.record(identifier, attribute).optional().describe(
    'What each input of the vertex shader holds: corners from -1 to 1 ("position"), from 0 to 1 ' +
      '("unit") or in "pixels", texture coordinates ("uv"), or a constant such as [1, 1, 1, 1]',
  ),
  vertices: z.number().int().min(3).max(1024).optional()
    .describe("How many vertices are drawn: 3 for one big triangle, 6 for a quad, 4 for a strip"),
  topology: z.enum(["triangle-list", "triangle-strip", "triangle-fan"]).optional()
    .describe("How vertices make triangles. The default is a strip for 4, and otherwise a list"),
  name: name.optional().describe("What later passes call its result. It may hold {arithmetic}"),
  sources: z.union([name, z.record(z.string(), name)]).optional()
    .describe('"input", "previous", "blurMap" or a name, for its one texture or for each by name'),
  scale: expression.optional().describe(
    "The result's size as a share of the image's, rounded down. The default is 1",
  ),
  size: z.tuple([expression, expression]).optional().describe("The result's size in texels"),
  format: z.enum(FORMATS).optional(),
  filter: z.union([filter, z.record(z.string(), filter)]).optional()
    .describe("How its samplers read: one way for all, or one for each by name"),
  mipmaps: z.boolean().optional().describe(
    "Whether its sources have mip maps. By default, those that it reads at a level do",
  ),
  target: name.optional().describe(
    'An earlier result to draw into. With a region, "output" is the copy of the input',
  ),
  scissor: rectSchema.optional().describe(
    "The only texels of its result that are drawn: [x, y, width, height] from the top left",
  ),
  viewport: rectSchema.optional().describe(
    "The texels of its result that the quad is stretched over: [x, y, width, height]",
  ),
  blend: z.enum(["add", "alpha", "premultiplied"]).optional(),
  workgroups: z.tuple([expression, expression]).optional().describe(
    "For a compute shader. By default they cover the result",
  ),
  repeat,
});

const file = z.strictObject({
  $schema: z.string().optional(),
  schemaVersion: z.literal(PIPELINE_VERSION).optional(),
  id: idSchema,
  summary: z.string().optional(),
  border: borderSchema.optional().describe("The one border that it has"),
  sigma: z.number().min(MIN_SIGMA).max(MAX_SIGMA).optional().describe(
    "The only σ that it stands for",
  ),
  parameter: z.strictObject({
    name: identifier,
    min: z.number(),
    max: z.number(),
    integer: z.boolean().optional(),
    units: z.enum(["pixels", "uv"]).optional().describe(
      'With "uv", min and max are in pixels, and passes get the value divided by imageWidth. ' +
        "For a step down, multiply it by imageWidth / imageHeight",
    ),
  })
    .refine(({ min, max }) => min < max, "min must be less than max").optional()
    .describe("What it takes in place of σ"),
  ...DECLARATION_KEYS,
  blurMap: blurMap.optional().describe('Adapts the source "blurMap" to the shader\'s own units'),
  images: z.record(identifier, z.union([path, image])).optional()
    .describe('Image files, such as noise, by the names that "sources" call them'),
  ...reading,
  passes: z.array(
    pass.partial({ shader: true }).extend({
      passes: z.array(pass).min(1).optional().describe(
        "In place of a shader, passes that repeat together",
      ),
    })
      .refine(
        ({ shader, passes, repeat: _, ...rest }) =>
          passes ? !shader && Object.keys(rest).length === 0 : shader,
        'a pass needs a "shader", and a group only "passes" and "repeat"',
      ),
  ).min(1).max(64),
});

/** What a pipeline file may hold. Parsing hands the file's own reading keys to each pass. */
export const pipelineSchema = file.overwrite(withReadingInPasses);

/** A pipeline file's contents. */
export type PipelineFile = z.infer<typeof file>;
/** One pass, as a pipeline file describes it. */
export type PassSpec = z.infer<typeof pass>;

function withReadingInPasses(contents: PipelineFile): PipelineFile {
  const { language, includePaths, includes } = contents;
  const inherit = <Spec extends Partial<PassSpec>>(spec: Spec): Spec => ({
    ...(language && { language }),
    ...spec,
    ...(includePaths && { includePaths: unique([...spec.includePaths ?? [], ...includePaths]) }),
    ...(includes && { includes: { ...includes, ...spec.includes } }),
  });
  const passes = contents.passes.map((step) =>
    step.passes ? { ...step, passes: step.passes.map(inherit) } : inherit(step)
  );
  return { ...contents, passes };
}
