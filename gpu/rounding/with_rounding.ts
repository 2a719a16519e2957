/**
 * Makes any adapter round one way. A pass that writes a small float format writes a float32 copy of
 * the texture instead, and a draw then stores rounded values in the real one. The result is a plan
 * like any other, so any version's executor runs it.
 *
 * @module
 */
import { FORMAT_FACTS, type TextureFormat } from "../../image/formats.ts";
import type { Rounding } from "../../image/rounding.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import { checkPlan, texturesUsed } from "../check_plan.ts";
import {
  type Binding,
  type FragmentPass,
  isSetup,
  OUTPUT,
  type Pass,
  type Plan,
  type ShaderPass,
  textureOf,
  type TextureSpec,
} from "../plan.ts";
import { copyPass } from "../with_formats.ts";
import { blendShader } from "./blend.ts";
import roundShader from "./round.wgsl" with { type: "text" };

/** WebGPU promises 32 bytes of targets for each pixel. */
const MAX_FLOAT32_TARGETS = 2;
/** How a shader that declares its own bindings names the one small float format that it can store. */
const FLOAT16_STORAGE = /(texture_storage_2d\s*<\s*)rgba16float/g;

/** A plan that stores floats with `rounding`, if that is given. It has more passes: never time it. */
export function withRounding(plan: Plan, rounding?: Rounding): Plan {
  if (!rounding) return plan;
  if (plan.external) {
    throw new UnsupportedError("a command stores its own values, which --rounding cannot reach");
  }
  // A fault is named here, in the author's own terms.
  checkPlan(plan);
  const rewriter = new PassRewriter(plan, rounding);
  const passes = plan.passes.flatMap((pass) => rewriter.passesFor(pass));
  return { ...plan, textures: { ...plan.textures, ...rewriter.addedTextures }, passes };
}

/** Rewrites a plan's passes, and collects the textures that the new ones need. */
class PassRewriter {
  readonly addedTextures: Record<string, TextureSpec> = {};
  #hasWrittenOutput = false;

  constructor(readonly plan: Plan, readonly rounding: Rounding) {}

  /** The passes that take the place of one. */
  passesFor(pass: Pass): Pass[] {
    const written = unique(texturesUsed(pass).writes).filter((name) => this.#isSmallFloat(name));
    if (pass.kind === "clear" || written.length === 0 || isSetup(pass)) return [pass];
    return [
      ...this.#startingFromInput(written),
      ...this.#writingFloat32(pass),
      ...written.map((name) => this.#roundingPass(name)),
    ];
  }

  /** Where the output is drawn over the input, its float32 copy must start from that too. */
  #startingFromInput(written: string[]): Pass[] {
    const isFirstWrite = written.includes(OUTPUT) && !this.#hasWrittenOutput;
    if (!this.plan.drawsOverInput || !isFirstWrite) return [];
    this.#hasWrittenOutput = true;
    return [copyPass(this.plan, OUTPUT, this.#unrounded(OUTPUT))];
  }

  #writingFloat32(pass: Exclude<Pass, { kind: "clear" }>): Pass[] {
    if (pass.kind === "taps") return [{ ...pass, target: this.#unrounded(pass.target) }];
    const storing = this.#storingFloat32(pass);
    if (storing.kind === "compute") return [storing];
    const { blend, targets } = storing;
    if (blend && targets.some((name) => this.#isSmallFloat(name))) return this.#blending(storing);
    // A float32 copy holds what its texture does, before rounding, so it can be kept in its place.
    const keepsOutput = this.plan.drawsOverInput && targets.includes(OUTPUT);
    const drawing = keepsOutput ? { ...storing, keepsTarget: true } : storing;
    return this.#drawing(drawing, targets.map((name) => this.#unrounded(name)));
  }

  #storingFloat32(pass: ShaderPass): ShaderPass {
    const redirected = (bound: Binding): Binding =>
      "storageTexture" in bound ? { storageTexture: this.#unrounded(bound.storageTexture) } : bound;
    const bindings = Object.entries(pass.bindings).map((
      [name, bound],
    ) => [name, redirected(bound)]);
    return {
      ...pass,
      code: pass.code.replace(FLOAT16_STORAGE, "$1rgba32float"),
      bindings: Object.fromEntries(bindings),
    };
  }

  /** A pass with other targets. Where they are too many, it is drawn once for each. */
  #drawing(pass: FragmentPass, targets: string[]): FragmentPass[] {
    const isUnchanged = targets.every((name, index) => name === pass.targets[index]);
    if (isUnchanged || targets.length <= MAX_FLOAT32_TARGETS) return [{ ...pass, targets }];
    if (Object.values(pass.bindings).some((bound) => "buffer" in bound && bound.writable)) {
      throw new UnsupportedError(
        `pass "${pass.label}" writes a buffer and ${targets.length} targets, ` +
          "which --rounding cannot follow",
      );
    }
    const unused = pass.targets.map((name) => this.#addTexture(name, "unused", "r32float"));
    return targets.map((target, index) => ({ ...pass, targets: unused.with(index, target) }));
  }

  /** A pass that draws with no blending, and then one for each target that blends in float32. */
  #blending(pass: FragmentPass): FragmentPass[] {
    const { label, targets } = pass;
    if (!targets.every((name) => this.#isSmallFloat(name))) {
      throw new UnsupportedError(
        `pass "${label}" blends into several kinds of format, which --rounding cannot follow`,
      );
    }
    const code = blendShader(pass);
    const drawn = targets.map((name) => this.#addTexture(name, "before blending"));
    const blends = targets.map((name, index): FragmentPass => ({
      kind: "fragment",
      label: `blend ${label}`,
      targets: [this.#unrounded(name)],
      code,
      bindings: { source: { texture: drawn[index]! }, destination: { texture: name } },
      samples: 2 * this.#texelCount(name),
    }));
    return [...this.#drawing({ ...pass, blend: undefined, keepsTarget: false }, drawn), ...blends];
  }

  #roundingPass(name: string): FragmentPass {
    const { mantissaBits, isFloat } = FORMAT_FACTS[textureOf(this.plan, name).format];
    const [red, green, blue] = mantissaBits!;
    return {
      kind: "fragment",
      label: `round ${name}`,
      targets: [name],
      code: roundShader,
      bindings: { unrounded: { texture: this.#unrounded(name) } },
      constants: { TO_NEAREST: this.rounding === "nearest", IS_SIGNED: isFloat },
      integers: { RED_BITS: red, GREEN_BITS: green, BLUE_BITS: blue },
      samples: this.#texelCount(name),
    };
  }

  /**
   * Where a texture's values go before they are rounded. Each texture keeps its own copy, since a
   * pass may write only a part of it.
   */
  #unrounded(name: string): string {
    return this.#isSmallFloat(name) ? this.#addTexture(name, "before rounding") : name;
  }

  /** Adds a texture with the size and scale of another, and gives its name. */
  #addTexture(like: string, purpose: string, format: TextureFormat = "rgba32float"): string {
    const name = `${like}, ${purpose}`;
    this.addedTextures[name] = { ...textureOf(this.plan, like), format };
    return name;
  }

  #isSmallFloat(name: string): boolean {
    return FORMAT_FACTS[textureOf(this.plan, name).format].mantissaBits !== undefined;
  }

  #texelCount(name: string): number {
    const { width, height } = textureOf(this.plan, name);
    return width * height;
  }
}
