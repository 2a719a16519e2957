/**
 * The pipeline file: a blur that someone ships, as its own shaders and the passes that run them.
 *
 * @module
 */
import { z } from "zod";
import { FORMATS } from "../../image/formats.ts";
import { MAX_SIGMA, MIN_SIGMA } from "../../filters/filter.ts";
import { borderSchema, idSchema } from "../tap_file.ts";
import type { Expression } from "./expression.ts";

/** The newest `schemaVersion` of a pipeline file. */
export const PIPELINE_VERSION = 1;

const expression = z.union([z.number(), z.boolean(), z.string().max(500)]);
const name = z.string().min(1).max(100);
const identifier = z.string().regex(/^[A-Za-z_]\w*$/, "expected a name of letters, digits and _");

/** A number, a vector, a matrix by columns, or an array of those. */
export type UniformValue = Expression | UniformValue[];
const uniformValue: z.ZodType<UniformValue> = z.union([
  expression,
  z.lazy(() => z.array(uniformValue)),
]);

const repeat = expression.optional().describe("How many times to run it. i counts from 0");

const pass = z.strictObject({
  shader: name.max(1000).describe("A GLSL or WGSL file, relative to this one"),
  vertex: name.max(1000).optional().describe("Its own vertex shader, in the same language"),
  entry: identifier.optional().describe("The WGSL function to run, if the file has several"),
  prelude: z.string().optional().describe("Code that the engine puts in front of both shaders"),
  defines: z.record(identifier, expression).optional().describe(
    "Macros, or WGSL constants. Text may hold {arithmetic}",
  ),
  uniforms: z.record(z.string(), uniformValue).optional(),
  attributes: z.record(identifier, z.enum(["position", "uv"])).optional()
    .describe("What each input of the vertex shader holds: a corner from -1 to 1, or from 0 to 1"),
  name: name.optional().describe("What later passes call its result. It may hold {arithmetic}"),
  sources: z.union([name, z.record(z.string(), name)]).optional()
    .describe('"input", "previous" or a name, for its one texture or for each by name'),
  scale: expression.optional().describe(
    "The result's size as a share of the image's, rounded down. The default is 1",
  ),
  size: z.tuple([expression, expression]).optional().describe("The result's size in texels"),
  format: z.enum(FORMATS).optional(),
  filter: z.enum(["linear", "nearest"]).optional(),
  target: name.optional().describe("An earlier result to draw into, for blending"),
  blend: z.enum(["add", "alpha", "premultiplied"]).optional(),
  workgroups: z.tuple([expression, expression]).optional().describe(
    "For a compute shader. By default they cover the result",
  ),
  repeat,
});

/** What a pipeline file may hold. */
export const pipelineSchema = z.strictObject({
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
  })
    .refine(({ min, max }) => min < max, "min must be less than max").optional()
    .describe("What it takes in place of σ"),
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

/** A pipeline file's contents. */
export type PipelineFile = z.infer<typeof pipelineSchema>;
/** One pass, as a pipeline file describes it. */
export type PassSpec = z.infer<typeof pass>;
