import { INPUT } from "../../gpu/plan.ts";
import { FORMAT_FACTS } from "../../image/formats.ts";
import { sizeName } from "../../image/image.ts";
import { sigmaName, type Sigmas } from "../../image/sigma.ts";
import { comment, commentTable } from "./comment.ts";
import type { Language } from "./language.ts";
import type { Manifest } from "./manifest.ts";

const ADDRESS_MODES = {
  "mirror-repeat": "mirrored repeat",
  "repeat": "repeat",
  "clamp-to-edge": "clamp to edge",
};

/** The comment that tells a person what the manifest tells a program. */
export function headerOf(manifest: Manifest, language: Language): string[] {
  const paragraphs = [
    title(manifest),
    comment(
      "Put the image in input, with alpha premultiplied, and run the passes in order. Each draws " +
        "3 vertices over its whole target, with no vertex buffer, culling, depth test or " +
        `blending. ${language.usage}`,
    ),
    passTable(manifest),
    textureTable(manifest),
    samplerNote(manifest),
    sizeNote(manifest),
  ];
  return paragraphs.flatMap((lines, index) => index === 0 ? lines : ["//", ...lines]);
}

function title({ filter }: Manifest): string[] {
  const blur = filter.levels === undefined
    ? `sigma ${sigmaName(filter as Sigmas)} px`
    : `${filter.levels} levels`;
  const shape = filter.shape ? `, shape ${filter.shape}` : "";
  const sentences = [`${filter.id}, ${blur}${shape}. Exported by blurbench.`, filter.summary];
  if (filter.source) sentences.push(`Method: ${filter.source}`);
  return sentences.flatMap(comment);
}

function passTable({ passes }: Manifest): string[] {
  return commentTable([
    [passes[0]!.define ? "macro" : "entry point", "target", "sources (binding: texture)"],
    ...passes.map(({ define, entryPoint, target, sources }) => [
      define ?? entryPoint,
      target,
      sources.map(({ binding, texture }) => `${binding}: ${texture}`).join(", "),
    ]),
  ]);
}

function textureTable({ textures }: Manifest): string[] {
  return commentTable([
    ["texture", "size", "format"],
    ...Object.entries(textures).map(([name, spec]) => [name, sizeName(spec), spec.format]),
  ]);
}

function samplerNote({ filter, textures, passes, sampler }: Manifest): string[] {
  const addressMode = ADDRESS_MODES[sampler.addressModeU!];
  const sentences = [
    `Sampler: linear minification and magnification, ${addressMode} in u and v, no mipmaps.`,
  ];
  if (filter.border === "transparent") {
    sentences.push("The code itself fades samples outside the image.");
  }
  const sampled = passes.flatMap(({ sources }) => sources).map(({ texture }) => textures[texture]!);
  if (sampled.some(({ format }) => FORMAT_FACTS[format].isFloat32)) {
    sentences.push("The GPU must be able to filter 32-bit float textures.");
  }
  return comment(sentences.join(" "));
}

function sizeNote({ textures }: Manifest): string[] {
  const imageSize = sizeName(textures[INPUT]!);
  const allAreFullSize = Object.values(textures)
    .every((spec) => spec.scale === 1 && sizeName(spec) === imageSize);
  const advice = allAreFullSize
    ? "For another image size, give every texture that size."
    : "For another image size, export again with --size to get the texture sizes: levels " +
      "are anchored at the top left, and padded where they do not end on the image's edge.";
  return comment(`The code reads sizes from the textures. ${advice}`);
}
