import { type Format, FORMAT_FACTS, FORMATS } from "../image/formats.ts";
import type { Size } from "../image/image.ts";
import { UnsupportedError } from "../support/errors.ts";
import { unique } from "../support/numbers.ts";
import { storedTextures } from "./bindings.ts";
import { texturesUsed } from "./check_plan.ts";
import { withMatchingLevels } from "./mipmaps/chains.ts";
import {
  type Binding,
  type FragmentPass,
  INPUT,
  OUTPUT,
  type Pass,
  type Plan,
  textureOf,
  type TextureSpec,
} from "./plan.ts";

const UNSTORED = "output, before it is drawn";

const COPY = `@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return textureLoad(image, vec2i(position.xy), 0);
}`;

/**
 * A plan with its colour textures in `intermediate`, if that is given. Where a compute pass writes
 * an output whose format it cannot store, it writes float32, and a last pass draws that. Mip levels
 * follow their level 0, so those of the input keep its format.
 */
export function withFormats(plan: Plan, intermediate?: Format): Plan {
  const formatted = intermediate ? withIntermediate(plan, intermediate) : plan;
  const canWriteOutput = FORMAT_FACTS[plan.format].isStorable ||
    !storedTextures(plan).includes(OUTPUT);
  return withMatchingLevels(canWriteOutput ? formatted : withDrawnOutput(formatted));
}

/** The distinct formats of the colour textures that one pass hands to another. Unknown for a command. */
export function intermediateFormatsOf(plan: Plan): string[] | undefined {
  if (plan.external) return undefined;
  const handedOn = plan.passes.flatMap((pass) => {
    const blended = pass.kind === "fragment" && pass.blend ? pass.targets : [];
    return [...texturesUsed(pass).reads, ...blended];
  });
  const specs = handedOn.flatMap((name) =>
    name === OUTPUT ? textureOf(plan, name) : plan.textures?.[name] ?? []
  );
  return unique(specs.filter(holdsColour).map(({ format }) => format)).sort();
}

function holdsColour({ isData, data, format }: TextureSpec): boolean {
  return !isData && !data && FORMATS.includes(format as Format);
}

function withIntermediate(plan: Plan, format: Format): Plan {
  const stored = storedTextures(plan);
  const textures = Object.entries(plan.textures ?? {}).map(([name, spec]) => {
    if (!holdsColour(spec)) return [name, spec];
    if (stored.includes(name) && !FORMAT_FACTS[format].isStorable) {
      throw new UnsupportedError(`a compute pass writes "${name}", and cannot store ${format}`);
    }
    return [name, { ...spec, format }];
  });
  return { ...plan, textures: Object.fromEntries(textures) };
}

/** A plan that writes float32 in place of its output, and then draws that into the output. */
function withDrawnOutput(plan: Plan): Plan {
  const { width, height } = plan;
  const passes = withTexturesRenamed(plan.passes, { [OUTPUT]: UNSTORED }).map((pass) => {
    const drawsOutput = pass.kind === "fragment" && pass.targets.includes(UNSTORED);
    return drawsOutput && plan.drawsOverInput ? { ...pass, keepsTarget: true } : pass;
  });
  return {
    ...plan,
    textures: { ...plan.textures, [UNSTORED]: { width, height, format: "rgba32float" } },
    passes: [
      ...plan.drawsOverInput ? [copyPass(plan, INPUT, UNSTORED)] : [],
      ...passes,
      { ...copyPass(plan, UNSTORED, OUTPUT), label: `draw in ${plan.format}` },
    ],
  };
}

/** A pass that draws each texel of one texture into another of the same size. */
export function copyPass({ width, height }: Size, source: string, target: string): FragmentPass {
  return {
    kind: "fragment",
    label: `copy ${source}`,
    targets: [target],
    code: COPY,
    bindings: { image: { texture: source } },
    samples: width * height,
  };
}

/** Copies of some passes, with other names for some textures. */
export function withTexturesRenamed(
  passes: readonly Pass[],
  names: Record<string, string>,
): Pass[] {
  const rename = (name: string): string => Object.hasOwn(names, name) ? names[name]! : name;
  return passes.map((pass) => {
    if (pass.kind === "clear") return pass;
    if (pass.kind === "taps") {
      return {
        ...pass,
        target: rename(pass.target),
        taps: pass.taps.map((tap) => ({ ...tap, source: rename(tap.source) })),
      };
    }
    const bindings = Object.fromEntries(
      Object.entries(pass.bindings).map(([name, bound]) => [name, renamedBinding(bound, rename)]),
    );
    if (pass.kind === "fragment") return { ...pass, bindings, targets: pass.targets.map(rename) };
    return { ...pass, bindings };
  });
}

function renamedBinding(bound: Binding, rename: (name: string) => string): Binding {
  if ("texture" in bound) {
    const renamed = { ...bound, texture: rename(bound.texture) };
    return bound.mips ? { ...renamed, mips: bound.mips.map(rename) } : renamed;
  }
  if ("storageTexture" in bound) return { storageTexture: rename(bound.storageTexture) };
  return bound;
}
