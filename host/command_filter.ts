/**
 * A command as a filter: any program that reads an image file and writes a blurred one.
 *
 * @module
 */
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { z } from "zod";
import { type BlurRequest, CUSTOM_FAMILY, type Filter } from "../filters/filter.ts";
import { DECLARATION_KEYS, declaredMembers, regionVariables } from "../plugins/declarations.ts";
import { borderSchema, idSchema } from "../plugins/tap_file.ts";
import { createImage, grey, type Image, sizeName } from "../image/image.ts";
import { encodePng } from "../image/png.ts";
import { InputError } from "../support/errors.ts";
import { parseStored } from "../support/json.ts";
import { range } from "../support/numbers.ts";
import { didYouMean } from "../support/suggest.ts";
import { encodeExr } from "./images/codecs/exr/encode.ts";
import { encodePfm } from "./images/codecs/pfm.ts";
import { encodePng16 } from "./images/codecs/png16.ts";
import { readImage } from "./images/read.ts";
import { runProgram } from "./programs.ts";
import { TemporaryFolder } from "./temporary.ts";

/** The newest `schemaVersion` of a command file. */
const COMMAND_VERSION = 1;

const FILES = {
  png16: { extension: "png", encode: encodePng16, maxValue: 1 },
  png8: { extension: "png", encode: encodePng, maxValue: 1 },
  pfm: { extension: "pfm", encode: encodePfm, maxValue: undefined },
  exr: { extension: "exr", encode: encodeExr, maxValue: undefined },
};
const PLACEHOLDERS = [
  "input",
  "output",
  "sigma",
  "sigmaX",
  "sigmaY",
  "width",
  "height",
  "border",
  "blurMap",
  "regionX",
  "regionY",
  "regionWidth",
  "regionHeight",
] as const;
const PLACEHOLDER = /\{(\w+)\}/g;
const PLACEHOLDER_LIST = PLACEHOLDERS.map((name) => `{${name}}`).join(", ");
/** A shorter word in braces is too near to every placeholder to be taken for a misspelt one. */
const MIN_MISSPELT_LENGTH = 4;

/** What a command file may hold. */
export const commandSchema = z.strictObject({
  $schema: z.string().optional(),
  schemaVersion: z.literal(COMMAND_VERSION).optional(),
  id: idSchema,
  summary: z.string().optional(),
  border: borderSchema.optional().describe("The one border that it has"),
  ...DECLARATION_KEYS,
  command: z.array(z.string()).min(1)
    .refine(
      (words) => ["{input}", "{output}"].every((name) => words.some((word) => word.includes(name))),
      "it needs {input} and {output}",
    )
    .describe(
      `A program and its arguments, which may hold ${PLACEHOLDER_LIST}`,
    ),
  files: z.enum(["png16", "png8", "pfm", "exr"]).optional().describe(
    "What it reads and writes. The default is png16",
  ),
  seconds: z.number().positive().max(86400).optional().describe(
    "The limit for one image. The default is 60",
  ),
});

/** Other words in braces may be the program's own syntax, but a near miss is a mistake. */
function refuseMisspelt(names: readonly string[], path: string): void {
  for (const name of names) {
    const isKnown = PLACEHOLDERS.some((placeholder) => placeholder === name);
    if (isKnown || name.length < MIN_MISSPELT_LENGTH) continue;
    const suggestion = didYouMean(name, PLACEHOLDERS);
    if (suggestion) throw new InputError(`"${path}" has {${name}} in its command.${suggestion}`);
  }
}

/** A grey PFM of each pixel's σ. Where σ does not vary, that is the request's. */
function encodeBlurMap(request: BlurRequest, sigmas?: Float32Array): Uint8Array {
  const { varying, sigma, width } = request;
  if (varying && !sigmas) throw new Error("this frame lacks a blur map");
  return encodePfm(createImage(request, (x, y) => grey(varying ? sigmas![y * width + x]! : sigma)));
}

/** The filter that a command file describes. Its program runs in the file's folder. */
export function commandFilter(path: string, value: unknown): Filter {
  const file = parseStored(
    value,
    commandSchema,
    { path, kind: "command file", version: COMMAND_VERSION },
  );
  const { id, summary, border, command, files = "png16", seconds = 60 } = file;
  const used = command.flatMap((word) => [...word.matchAll(PLACEHOLDER)].map(([, name]) => name!));
  refuseMisspelt(used, path);
  const takes = (["sigmaY", "blurMap"] as const).filter((name) => used.includes(name));
  const takesBlurMap = takes.includes("blurMap");
  const declared = declaredMembers(file, { path, takesBlurMap });
  const regionPart = used.find((name) => /^region(X|Y|Width|Height)$/.test(name));
  if (regionPart && !file.region) {
    throw new InputError(`"${path}" has {${regionPart}} in its command. Declare its "region".`);
  }
  const { extension, encode, maxValue } = FILES[files];
  const queues = range(availableParallelism()).map((): Promise<unknown> => Promise.resolve());

  async function run(request: BlurRequest, image: Image, sigmas?: Float32Array): Promise<Image> {
    const { sigma, sigmaY = sigma, width, height, border = "mirror" } = request;
    const region = declared.region && (request.region ?? declared.region(request));
    using folder = new TemporaryFolder("command");
    const inputBytes = encode(image);
    const input = folder.write(`input.${extension}`, inputBytes);
    const output = join(folder.path, `output.${extension}`);
    const blurMap = takesBlurMap && folder.write("blur_map.pfm", encodeBlurMap(request, sigmas));
    const values = new Map(
      Object.entries({
        input,
        output,
        sigma,
        sigmaX: sigma,
        sigmaY,
        width,
        height,
        border,
        blurMap,
        ...region && regionVariables(region),
      }),
    );
    const words = command.map((word) =>
      word.replace(PLACEHOLDER, (whole, name) => `${values.get(name) ?? whole}`)
    );
    try {
      const failure = await runProgram(words, { cwd: dirname(path), seconds, output });
      if (failure) throw new InputError(`${command[0]} ${failure}`);
      const blurred = await readImage(output);
      if (sizeName(blurred) === sizeName(image)) return blurred;
      throw new InputError(
        `${command[0]} turned a ${sizeName(image)} image into a ${sizeName(blurred)} one`,
      );
    } catch (error) {
      // A full disk is not the command's fault.
      folder.requireRoom(inputBytes.length);
      throw error;
    }
  }

  return {
    ...declared,
    id,
    family: CUSTOM_FAMILY,
    summary: summary ?? `The command ${command[0]}.`,
    borders: border && [border],
    takes: takes.length > 0 ? takes : undefined,
    plugin: { kind: "command", path },
    plan: (request) => ({
      width: request.width,
      height: request.height,
      format: request.format,
      passes: [],
      maxValue,
      external(image: Image, blurMap?: Float32Array) {
        // Probes come by the dozen, and a core takes one at a time.
        const blurred = queues.shift()!.then(() => run(request, image, blurMap));
        queues.push(blurred.catch(() => {}));
        return blurred;
      },
    }),
  };
}
