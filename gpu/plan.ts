/**
 * A plan is plain data that lists the textures, buffers and passes of one frame. Shaders and exports
 * come from it.
 *
 * @module
 */
import type { Border } from "../image/border.ts";
import type { Format, TextureFormat } from "../image/formats.ts";
import type { Image, Size } from "../image/image.ts";
import { unique } from "../support/numbers.ts";

/** The texture that holds the image to blur. Every plan has it without declaring it. */
export const INPUT = "input";
/** The texture that a plan must write: the size and format of the input. */
export const OUTPUT = "output";
/** The `r32float` texture of σ in pixels, where the request has a blur map. */
export const BLUR_MAP = "blurMap";

/** A rectangle in whole pixels, from the top left corner. */
export interface Rect extends Size {
  /** Its first column. */
  x: number;
  /** Its first row. */
  y: number;
}

/** An intermediate texture. Its top left corner is the image's. */
export interface TextureSpec extends Size {
  /** The texel format. */
  format: TextureFormat;
  /** Image pixels per texel: 2 at half size. The default is 1. */
  scale?: number;
  /** Image pixels per texel down, where that differs from `scale`. */
  scaleY?: number;
  /** It holds as much of what lies outside the image as is read, so its own edge is only clamped. */
  padded?: boolean;
  /** It holds sums or positions and not colour, so its format is never replaced. */
  isData?: boolean;
  /** An image of this size that fills it once, before any frame. No pass may write it. */
  data?: Image;
}

/** A storage buffer: scratch space with undefined contents, or a table uploaded once. */
export type BufferSpec = { bytes: number } | { data: Int32Array | Float32Array };

/** One bilinear sample, with the plan's border. */
export interface Tap {
  /** The name of the texture to sample. */
  source: string;
  /** Source texels to the right of the target texel's centre. */
  dx: number;
  /** Source texels below the target texel's centre. */
  dy: number;
  /** What the sample is multiplied by. */
  weight: number;
}

/** The axes along which a tap is a cubic B-spline of four texels, and so takes two reads. */
export interface CubicAxes {
  /** It is cubic from left to right. */
  across: boolean;
  /** It is cubic from top to bottom. */
  down: boolean;
}

/** How a pass of taps reads and writes, where that is not in the plainest way. */
export interface TapOptions {
  /** Its taps are cubic, which enlarges with no creases. The default is bilinear. */
  cubic?: CubicAxes;
  /**
   * The shader rounds its sum to the nearest value of this small float format, which should be the
   * target's, so that a GPU that truncates stores the same as one that rounds.
   */
  roundsTo?: Format;
}

/** Writes a texture as a weighted sum of samples. Its WGSL is generated. */
export interface TapPass extends TapOptions {
  /** Tells the kinds of pass apart. */
  kind: "taps";
  /** Names the pass in errors and exports. */
  label: string;
  /** The name of the texture to write. */
  target: string;
  /** The samples to sum. */
  taps: Tap[];
}

/**
 * What a shader variable is bound to. `sampler` is bilinear with the plan's border, or clamped if that
 * is transparent. A buffer is an array of `element`, a WGSL type. A uniform is a struct of the given
 * `i32` fields, then the `f32` ones, or else `bytes` laid out as the code declares it.
 */
export type Binding =
  | {
    texture: string;
    /**
     * The textures that are its mip levels 1, 2 and so on, which earlier passes write. Each has its
     * format, and half the size of the last, rounded down. Without them, it has level 0 alone.
     */
    mips?: string[];
    /** The levels that the shader fetches from, for the count of bytes. The default is all. */
    levelsRead?: number[];
  }
  | {
    sampler: "linear" | "nearest";
    /** What lies outside the texture, in place of the plan's border. */
    wrap?: Exclude<Border, "transparent">;
  }
  | { storageTexture: string }
  | { buffer: string; element: string; writable?: boolean }
  | { uniform: { i32?: Record<string, number>; f32?: Record<string, number>; bytes?: Uint8Array } };

/** What fragment and compute passes have in common. */
export interface ShaderPassBase {
  /** Names the pass in errors. */
  label: string;
  /** WGSL. Declarations of `bindings` and `constants` are added to it. */
  code: string;
  /** The function to run, if `code` has several entry points of this stage. */
  entryPoint?: string;
  /** The file that `code` came from, for error messages. */
  file?: string;
  /** Variables by name. They take the bindings of group 0 in this order. */
  bindings: Record<string, Binding>;
  /** Set when `code` declares its bindings itself. */
  declaresBindings?: boolean;
  /** Forces or forbids mip levels for a plug-in's textures. By default, they get those that are read. */
  mipmaps?: boolean;
  /** WGSL `const` values by name. A number is a float, unless the code compiles only if it is not. */
  constants?: Record<string, number | boolean>;
  /** WGSL `const` integers by name. */
  integers?: Record<string, number>;
  /** A built-in filter's estimate of its reads, for budgets. Results count them by running. */
  samples?: number;
}

/** A fragment shader drawn over its targets. It may read `@location(0) uv: vec2f`. */
export interface FragmentPass extends ShaderPassBase {
  /** Tells the kinds of pass apart. */
  kind: "fragment";
  /** The textures written at `@location(0)`, `@location(1)` and so on. */
  targets: string[];
  /** A vertex stage in place of the full-screen triangle: WGSL that declares its own bindings. */
  vertex?: { code: string; entryPoint?: string; count: number };
  /** Blends into what the targets hold, in place of overwriting them. */
  blend?: GPUBlendState;
  /** Only these texels of the targets are drawn. What lies outside the targets is cut off. */
  scissor?: Rect;
  /** The texels of the targets that clip space, and so `uv` from 0 to 1, is stretched over. */
  viewport?: Rect;
  /** What is not drawn keeps what the targets held. By default it is transparent black. */
  keepsTarget?: boolean;
  /**
   * It is drawn once, before any frame, and counts towards neither time nor work. It may read only
   * the blur map, and no other pass may write its targets.
   */
  isSetup?: boolean;
}

/** One compute dispatch. */
export interface ComputePass extends ShaderPassBase {
  /** Tells the kinds of pass apart. */
  kind: "compute";
  /** Workgroups in x and y. */
  workgroups: [number, number];
  /** Given to the shader as the constants `WORKGROUP_X` and `WORKGROUP_Y`. */
  workgroupSize: [number, number];
  /** A built-in filter's estimate of its writes, for budgets. */
  writes?: number;
}

/** Fills a scratch buffer with zeros. */
export interface ClearPass {
  /** Tells the kinds of pass apart. */
  kind: "clear";
  /** Names the pass in errors. */
  label: string;
  /** The name of the buffer. */
  buffer: string;
}

/** A pass that brings its own WGSL. */
export type ShaderPass = FragmentPass | ComputePass;

/** One step of a frame. */
export type Pass = TapPass | FragmentPass | ComputePass | ClearPass;

/** All the GPU work that turns the texture `input` into the texture `output`. */
export interface Plan extends Size {
  /** The format of `input` and `output`. */
  format: Format;
  /** What samples outside a texture give. The default is the request's. */
  border?: Border;
  /** Intermediate textures by name. */
  textures?: Record<string, TextureSpec>;
  /** Storage buffers by name. */
  buffers?: Record<string, BufferSpec>;
  /** The passes, in order. */
  passes: Pass[];
  /**
   * The output starts as a copy of the input, as a compositor's frame does, and passes that draw to
   * it keep the rest. The copy counts towards neither time nor work.
   */
  drawsOverInput?: boolean;
  /** Blurs an image outside the GPU, in place of any passes. Such a plan has no time or work. */
  external?(input: Image, blurMap?: Float32Array): Promise<Image>;
  /** The largest magnitude that the plan's arithmetic holds. A brighter image is refused. */
  maxValue?: number;
}

/** The description of any texture that a plan can name. */
export function textureOf(plan: Plan, name: string): TextureSpec & { scale: number } {
  const { width, height, format } = plan;
  if (name === INPUT || name === OUTPUT) return { width, height, format, scale: 1 };
  if (name === BLUR_MAP) return { width, height, format: "r32float", scale: 1 };
  const spec = plan.textures?.[name];
  if (!spec) throw new Error(`the plan has no texture "${name}"`);
  return { ...spec, scale: spec.scale ?? 1 };
}

/** The size of one of a plan's buffers. */
export function bufferBytes(plan: Plan, name: string): number {
  const spec = plan.buffers?.[name];
  if (!spec) throw new Error(`the plan has no buffer "${name}"`);
  return "data" in spec ? spec.data.byteLength : spec.bytes;
}

/** The textures that a tap pass samples, in order of first use. */
export function sourcesOf(taps: readonly Tap[]): string[] {
  return unique(taps.map((tap) => tap.source));
}

/** A dispatch of `workgroupSize` that covers a grid of invocations. */
export function dispatchCovering(
  { width, height }: Size,
  workgroupSize: [number, number] = [16, 8],
): Pick<ComputePass, "workgroups" | "workgroupSize"> {
  const [x, y] = workgroupSize;
  return { workgroups: [Math.ceil(width / x), Math.ceil(height / y)], workgroupSize };
}

/** Whether a pass runs once, and not in each frame. */
export function isSetup(pass: Pass): pass is FragmentPass & { isSetup: true } {
  return pass.kind === "fragment" && pass.isSetup === true;
}

/** A plan with nothing but tap passes. */
export type TapPlan = Omit<Plan, "passes"> & { passes: TapPass[] };

/** Whether a plan has nothing but tap passes, and so can be exported. */
export function isTapPlan(plan: Plan): plan is TapPlan {
  return !plan.external && plan.passes.every(({ kind }) => kind === "taps");
}

/** The sampler's address mode for a border. WebGPU has none that is transparent. */
export function addressModeOf(border: Border = "mirror"): GPUAddressMode {
  if (border === "mirror") return "mirror-repeat";
  if (border === "repeat") return "repeat";
  return "clamp-to-edge";
}

/** Whether samples of a texture must be faded at its edge, to stand for a transparent border. */
export function needsFade(plan: Plan, name: string): boolean {
  return plan.border === "transparent" && !textureOf(plan, name).padded;
}
