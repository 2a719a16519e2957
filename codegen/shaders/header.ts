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
export function headerOf(
  { filter, textures, passes, sampler }: Manifest,
  language: Language,
): string[] {
  const input = textures[INPUT]!;
  const blur = filter.levels === undefined
    ? `sigma ${sigmaName(filter as Sigmas)} px`
    : `${filter.levels} levels`;
  const shape = filter.shape ? `, shape ${filter.shape}` : "";
  const specs = Object.values(textures);
  const fullSize = specs.every((spec) => spec.scale === 1 && sizeName(spec) === sizeName(input));
  const float32 = passes.some(({ sources }) =>
    sources.some(({ texture }) => FORMAT_FACTS[textures[texture]!.format].isFloat32)
  );
  return [
    [
      ...comment(`${filter.id}, ${blur}${shape}. Exported by blurbench.`),
      ...comment(filter.summary),
      ...filter.source ? comment(`Method: ${filter.source}`) : [],
    ],
    comment(
      "Put the image in input, with alpha premultiplied, and run the passes in order. Each draws " +
        "3 vertices over its whole target, with no vertex buffer, culling, depth test or " +
        `blending. ${language.usage}`,
    ),
    commentTable([
      [passes[0]!.define ? "macro" : "entry point", "target", "sources (binding: texture)"],
      ...passes.map(({ define, entryPoint, target, sources }) => [
        define ?? entryPoint,
        target,
        sources.map(({ binding, texture }) => `${binding}: ${texture}`).join(", "),
      ]),
    ]),
    commentTable([
      ["texture", "size", "format"],
      ...Object.entries(textures).map(([name, spec]) => [name, sizeName(spec), spec.format]),
    ]),
    comment(
      `Sampler: linear minification and magnification, ${
        ADDRESS_MODES[sampler.addressModeU!]
      } in u and v, no mipmaps.` +
        (filter.border === "transparent"
          ? " The code itself fades samples outside the image."
          : "") +
        (float32 ? " The GPU must be able to filter 32-bit float textures." : ""),
    ),
    comment(
      "The code reads sizes from the textures. " +
        (fullSize
          ? "For another image size, give every texture that size."
          : "For another image size, export again with --size to get the texture sizes: levels " +
            "are anchored at the top left, and padded where they do not end on the image's edge."),
    ),
  ].flatMap((paragraph) => ["//", ...paragraph]).slice(1);
}
