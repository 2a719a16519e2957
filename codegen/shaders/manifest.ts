/**
 * `passes.json`: all that a host needs to run an exported shader.
 *
 * @module
 */
import { texturesUsed } from "../../gpu/check_plan.ts";
import {
  addressModeOf,
  INPUT,
  OUTPUT,
  sourcesOf,
  type TapPlan,
  textureOf,
  type TextureSpec,
} from "../../gpu/plan.ts";
import type { Border } from "../../image/border.ts";
import { unique } from "../../support/numbers.ts";
import type { Language, Selector } from "./language.ts";

/** The name of the vertex stage that every pass shares. */
export const VERTEX_STAGE = "fullscreen";
/** How much of a pass's label goes into the name of its stage. */
const MAX_LABEL_LENGTH = 40;

/** The blur that a plan stands for. */
export interface Subject {
  id: string;
  summary: string;
  /** Where the method is published. */
  source?: string;
  sigma?: number;
  sigmaY?: number;
  border?: Border;
  levels?: number;
  shape?: string;
}

/** A texture that a pass reads, with its variable in the shader. */
export interface BoundSource {
  texture: string;
  variable: string;
  binding: number;
}

/** One draw, with what to bind. */
export interface ManifestPass extends Selector {
  label: string;
  target: string;
  sources: BoundSource[];
}

/** The contents of `passes.json`. */
export interface Manifest {
  schemaVersion: 1;
  filter: Subject;
  language: string;
  /** The source file, beside the manifest. */
  file: string;
  vertex: Selector & { vertexCount: number };
  /** The one sampler, in WebGPU's words. */
  sampler: GPUSamplerDescriptor & { binding?: number };
  textures: Record<string, TextureSpec & { scale: number }>;
  passes: ManifestPass[];
}

/** An identifier for a pass, such as `pass2_halve`. Its number keeps it unique. */
export function stageName({ label }: { label: string }, index: number): string {
  const unnumbered = label.slice(0, MAX_LABEL_LENGTH).toLowerCase().replace(/^pass \d+/, "");
  const words = unnumbered.match(/[a-z\d]+/g) ?? [];
  return [`pass${index + 1}`, ...words].join("_");
}

/** Describes a plan for the host of an exported shader. */
export function manifestOf(plan: TapPlan, filter: Subject, language: Language): Manifest {
  const used = plan.passes.map(texturesUsed).flatMap(({ reads, writes }) => [...reads, ...writes]);
  const names = unique([INPUT, ...used, OUTPUT]);
  return {
    schemaVersion: 1,
    filter,
    language: language.name,
    file: `blur.${language.extension}`,
    vertex: { ...language.selector(VERTEX_STAGE), vertexCount: 3 },
    sampler: {
      binding: language.samplerBinding,
      minFilter: "linear",
      magFilter: "linear",
      addressModeU: addressModeOf(plan.border),
      addressModeV: addressModeOf(plan.border),
    },
    textures: Object.fromEntries(names.map((name) => [name, textureOf(plan, name)])),
    passes: plan.passes.map((pass, index) => ({
      label: pass.label,
      ...language.selector(stageName(pass, index)),
      target: pass.target,
      sources: sourcesOf(pass.taps).map((texture, slot) => ({
        texture,
        variable: `source${slot}`,
        binding: language.firstSourceBinding + slot,
      })),
    })),
  };
}
