import { type Format, FORMAT_FACTS, FORMATS } from "../image/formats.ts";
import { sizeName } from "../image/image.ts";
import { UnsupportedError } from "../support/errors.ts";
import type { Capabilities } from "./device.ts";
import { checkChains } from "./mipmaps/chains.ts";
import {
  BLUR_MAP,
  bufferBytes,
  INPUT,
  needsFade,
  OUTPUT,
  type Pass,
  type Plan,
  type Rect,
  sourcesOf,
  textureOf,
} from "./plan.ts";

/** The textures that a pass reads and writes. */
export function texturesUsed(pass: Pass): { reads: string[]; writes: string[] } {
  if (pass.kind === "clear") return { reads: [], writes: [] };
  if (pass.kind === "taps") return { reads: sourcesOf(pass.taps), writes: [pass.target] };
  const bindings = Object.values(pass.bindings);
  const stored = bindings.flatMap((bound) => "storageTexture" in bound ? bound.storageTexture : []);
  return {
    reads: bindings.flatMap((bound) =>
      "texture" in bound ? [bound.texture, ...bound.mips ?? []] : []
    ),
    writes: pass.kind === "fragment" ? [...pass.targets, ...stored] : stored,
  };
}

/** Rejects the mistakes that WebGPU would run in silence, such as reading an unwritten texture. */
export function checkPlan(plan: Plan): void {
  const readOnly = new Set([INPUT, BLUR_MAP, ...checkedImageTextures(plan)]);
  const written = new Set(readOnly);
  if (plan.drawsOverInput) written.add(OUTPUT);
  for (const pass of plan.passes) {
    const fault = (what: string): Error => new Error(`pass "${pass.label}" ${what}`);
    if (!["taps", "fragment", "compute", "clear"].includes(pass.kind)) {
      throw fault(`has the unknown kind "${pass.kind}"`);
    }
    if (pass.kind === "taps") {
      if (pass.taps.length === 0) throw fault("has no taps");
      if (!pass.taps.every((tap) => Number.isFinite(tap.dx + tap.dy + tap.weight))) {
        throw fault("has a tap that is not a finite number");
      }
      if (pass.roundsTo && !FORMAT_FACTS[pass.roundsTo]?.mantissaBits) {
        throw fault(`rounds to ${pass.roundsTo}, which is no small float format`);
      }
      if (pass.cubic && pass.taps.some(({ source }) => needsFade(plan, source))) {
        throw fault("has cubic taps, which under a transparent border need a padded texture");
      }
    }
    if (pass.kind === "fragment") {
      for (const key of ["scissor", "viewport"] as const) {
        const rect = pass[key];
        if (rect && !isWholeRect(rect)) {
          throw fault(
            `has the ${key} ${JSON.stringify(rect)}: give whole texels, and no negative size`,
          );
        }
      }
    }
    const { reads, writes } = texturesUsed(pass);
    // `textureOf` throws for a texture that the plan does not declare.
    for (const name of [...reads, ...writes]) textureOf(plan, name);
    // Blending reads the targets too.
    const blended = pass.kind === "fragment" && pass.blend ? pass.targets : [];
    for (const name of [...reads, ...blended]) {
      if (!written.has(name)) throw fault(`reads "${name}" before any pass writes it`);
    }
    for (const name of writes) {
      if (readOnly.has(name)) throw fault(`writes "${name}", which is read-only`);
      written.add(name);
    }
  }
  if (!plan.passes.some((pass) => texturesUsed(pass).writes.includes(OUTPUT))) {
    throw new Error(`no pass writes "${OUTPUT}"`);
  }
  checkChains(plan);
}

function isWholeRect({ x, y, width, height }: Rect): boolean {
  return [x, y, width, height].every(Number.isInteger) && width >= 0 && height >= 0;
}

/** The names of the textures that images fill. Throws for one that cannot hold its image. */
function checkedImageTextures(plan: Plan): string[] {
  return Object.entries(plan.textures ?? {}).flatMap(([name, spec]) => {
    if (!spec.data) return [];
    if (sizeName(spec) !== sizeName(spec.data)) {
      throw new Error(`"${name}" is ${sizeName(spec)}, and its image is ${sizeName(spec.data)}`);
    }
    if (!FORMATS.includes(spec.format as Format)) {
      throw new Error(`"${name}" holds an image, so it must be one of ${FORMATS.join(", ")}`);
    }
    return name;
  });
}

/** Throws {@linkcode UnsupportedError} for a plan that needs more than the adapter has. */
export function checkLimits(plan: Plan, capabilities: Capabilities): void {
  const { maxTextureSize, maxBufferBytes } = capabilities;
  for (const name of [INPUT, ...Object.keys(plan.textures ?? {})]) {
    const { width, height } = textureOf(plan, name);
    if (Math.max(width, height) > maxTextureSize) {
      throw new UnsupportedError(
        `it needs a ${width}x${height} texture, and this adapter stops at ${maxTextureSize} a side`,
      );
    }
  }
  for (const name of Object.keys(plan.buffers ?? {})) {
    const bytes = bufferBytes(plan, name);
    if (bytes > maxBufferBytes) {
      throw new UnsupportedError(
        `it needs a buffer of ${Math.ceil(bytes / 2 ** 20)} MiB, and this adapter binds at most ` +
          `${Math.floor(maxBufferBytes / 2 ** 20)} MiB`,
      );
    }
  }
  if (!capabilities.float32Filterable && plan.passes.some((pass) => filtersFloat32(plan, pass))) {
    throw new UnsupportedError("it samples float32 textures, and this adapter cannot filter them");
  }
}

function filtersFloat32(plan: Plan, pass: Pass): boolean {
  if (pass.kind === "clear") return false;
  const filters = pass.kind === "taps" ||
    Object.values(pass.bindings).some((binding) => "sampler" in binding);
  return filters &&
    texturesUsed(pass).reads.some((name) => FORMAT_FACTS[textureOf(plan, name).format].isFloat32);
}

/** Throws {@linkcode UnsupportedError} for a plan that draws in a way that the device lacks. */
export function checkFeatures(plan: Plan, features: GPUSupportedFeatures): void {
  for (const name of [OUTPUT, ...Object.keys(plan.textures ?? {})]) {
    const { format } = textureOf(plan, name);
    const { feature } = FORMAT_FACTS[format];
    if (feature && !features.has(feature)) {
      throw new UnsupportedError(`this adapter cannot draw into ${format}`);
    }
  }
  for (const pass of plan.passes) {
    const blendsFloat32 = pass.kind === "fragment" && pass.blend &&
      pass.targets.some((name) => FORMAT_FACTS[textureOf(plan, name).format].isFloat32);
    if (blendsFloat32 && !features.has("float32-blendable")) {
      throw new UnsupportedError("it blends into a float32 texture, and this adapter cannot");
    }
  }
}
