import { type Format, FORMAT_FACTS, FORMATS } from "../image/formats.ts";
import { UnsupportedError } from "../support/errors.ts";
import { storedTextures } from "./bindings.ts";
import { OUTPUT, type Pass, type Plan } from "./plan.ts";

const UNSTORED = "output, before it is drawn";

const DRAW = `@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return textureLoad(image, vec2i(position.xy), 0);
}`;

/**
 * A plan with its colour textures in `intermediate`, if that is given. Where a compute pass writes
 * an output whose format it cannot store, it writes float32, and a last pass draws that.
 */
export function withFormats(plan: Plan, intermediate?: Format): Plan {
  const stored = storedTextures(plan);
  const textures = Object.entries(plan.textures ?? {}).map(([name, spec]) => {
    if (!intermediate || spec.isData || !FORMATS.includes(spec.format as Format)) {
      return [name, spec];
    }
    if (stored.includes(name) && !FORMAT_FACTS[intermediate].isStorable) {
      throw new UnsupportedError(
        `a compute pass writes "${name}", and cannot store ${intermediate}`,
      );
    }
    return [name, { ...spec, format: intermediate }];
  });
  const formatted: Plan = intermediate ? { ...plan, textures: Object.fromEntries(textures) } : plan;
  if (FORMAT_FACTS[plan.format].isStorable || !stored.includes(OUTPUT)) return formatted;
  const { width, height } = plan;
  const bindings = { image: { texture: UNSTORED } };
  return {
    ...formatted,
    textures: { ...formatted.textures, [UNSTORED]: { width, height, format: "rgba32float" } },
    passes: [
      ...renamed(plan.passes, { [OUTPUT]: UNSTORED }),
      {
        kind: "fragment",
        label: `draw in ${plan.format}`,
        targets: [OUTPUT],
        code: DRAW,
        bindings,
        samples: width * height,
      },
    ],
  };
}

/** The same passes, with other names for some textures. */
export function renamed(passes: readonly Pass[], names: Record<string, string>): Pass[] {
  const to = (name: string): string => Object.hasOwn(names, name) ? names[name]! : name;
  return passes.map((pass) => {
    if (pass.kind === "clear") return pass;
    if (pass.kind === "taps") {
      return {
        ...pass,
        target: to(pass.target),
        taps: pass.taps.map((tap) => ({ ...tap, source: to(tap.source) })),
      };
    }
    const bindings = Object.fromEntries(
      Object.entries(pass.bindings).map(([name, bound]) => [
        name,
        "texture" in bound
          ? { texture: to(bound.texture) }
          : "storageTexture" in bound
          ? { storageTexture: to(bound.storageTexture) }
          : bound,
      ]),
    );
    return { ...pass, bindings, ...pass.kind === "fragment" && { targets: pass.targets.map(to) } };
  });
}
