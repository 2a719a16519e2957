/**
 * Builds plans out of separable Gaussian resampling, which pyramid spreading and the tensor filter
 * are made of. Where every source has one kernel, spreading it is the same sum as gathering it, and
 * gathering needs no atomics.
 *
 * @module
 */
import { type FragmentPass, INPUT, OUTPUT, type Plan, type TextureSpec } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { borderShader } from "../borders.ts";
import type { BlurRequest } from "../filter.ts";
import finite from "../finite.wgsl" with { type: "text" };
import { type Emitters, emitterShader, type Snippet } from "./emitters.ts";
import bands from "./shaders/bands.wgsl" with { type: "text" };
import gaussian from "./shaders/gaussian.wgsl" with { type: "text" };
import light from "./shaders/light.wgsl" with { type: "text" };
import normalise from "./shaders/normalise.wgsl" with { type: "text" };
import resample from "./shaders/resample.wgsl" with { type: "text" };

/** A texture that is stretched over the whole image, so that it mirrors where the image does. */
export interface Layer extends Size {
  name: string;
}

/** The emitters whose σ is in a range, as `bands.wgsl` shares them out. */
export interface Band {
  low: number;
  middle: number;
  high: number;
  hard?: boolean;
}

function isLayer(source: Layer | Band): source is Layer {
  return "name" in source;
}

/** What a resampling does beside blurring. */
export interface BlurOptions {
  /** A layer of the result's size to add to it. */
  add?: Layer;
  /**
   * Spreads each source by its own mean σ, less this variance, in pixels², that it has had already.
   * `sigma` is then only the largest.
   */
  priorVariance?: number;
}

/** Collects the textures and passes of one plan. */
export class Layers {
  readonly input: Layer;
  /** Whether light carries its weight with it, in float32, to be divided by at the end. */
  readonly #weighted: boolean;
  readonly #textures: Record<string, TextureSpec> = {};
  readonly #passes: FragmentPass[] = [];
  /** The textures that are written and not yet read. */
  readonly #busy = new Set<string>();
  /** The textures that passes outside this collection read, which are never used again. */
  readonly #reserved = new Set<string>();

  /** `prefix` begins the name of each texture. */
  constructor(
    readonly request: BlurRequest,
    readonly emitters: Emitters,
    readonly prefix = "layer",
  ) {
    this.input = { name: INPUT, width: request.width, height: request.height };
    this.#weighted = emitters.map !== undefined;
  }

  /** The size of a layer whose texels are at most `spacing` pixels apart. */
  sizeAt(spacing: number): Size {
    const count = (pixels: number): number => Math.ceil(pixels / Math.max(1, spacing));
    return { width: count(this.request.width), height: count(this.request.height) };
  }

  /** Resamples to `size` through a Gaussian of σ pixels, cut at 3σ. It uses up its layers. */
  blur(
    from: Layer | Band,
    size: Size,
    sigma: number,
    { add, priorVariance }: BlurOptions = {},
  ): Layer {
    const { width, height } = this.#sizeOf(from);
    // Rows are shrunk first and enlarged last, where reads along them are cheapest.
    const shrinks = size.width < width;
    const first = shrinks ? "width" : "height";
    const second = shrinks ? "height" : "width";
    const halfway = { width, height, [first]: size[first] };
    const between = this.#resample(from, halfway, first, sigma, { priorVariance });
    return this.#resample(between, size, second, sigma, { add, priorVariance });
  }

  /** Stops a layer's memory from being used again once it has been read. */
  keep(layer: Layer): Layer {
    this.#reserved.add(layer.name);
    return layer;
  }

  /** The passes so far, and their textures. */
  get parts(): Pick<Plan, "textures" | "passes"> {
    return { textures: this.#textures, passes: this.#passes };
  }

  /** The plan whose output is `last`, plus the light of the `sharp` band, over their weight. */
  finish(last: Layer, sharp?: Band): Plan {
    const { width, height, format } = this.request;
    if (this.#weighted || sharp) {
      const blurred = this.#reader("source", last);
      const added = this.#reader("added", sharp);
      this.#passes.push({
        kind: "fragment",
        label: "divide by the weight",
        targets: [OUTPUT],
        code: normalise + light + blurred.code + added.code + (sharp ? "" : finite),
        constants: { WEIGHTED: this.#weighted, HARD: Boolean(sharp?.hard) },
        bindings: { ...blurred.bindings, ...added.bindings },
        samples: width * height * this.#loads * (sharp ? 2 : 1),
      });
    } else {
      // With nothing to divide by, the last pass writes the output itself.
      this.#passes.at(-1)!.targets = [OUTPUT];
      if (!this.#passes.some(({ targets }) => targets[0] === last.name)) {
        delete this.#textures[last.name];
      }
    }
    return { width, height, format, ...this.parts };
  }

  /** A band is as large as the image. */
  #sizeOf(source: Layer | Band): Size {
    return isLayer(source) ? source : this.input;
  }

  /** How many textures are loaded for one texel of light. */
  get #loads(): number {
    return this.#weighted ? 2 : 1;
  }

  #resample(
    from: Layer | Band,
    size: Size,
    axis: "width" | "height",
    sigma: number,
    { add, priorVariance }: BlurOptions,
  ): Layer {
    const length = this.#sizeOf(from)[axis];
    const resizes = length !== size[axis];
    const pixelsPerTexel = this.request[axis] / length;
    const sigmaTexels = sigma / pixelsPerTexel;
    // Rounded down, a narrow kernel would gain its last taps at 1% each, and pop as σ grows.
    const cut = resizes ? 3 * sigmaTexels : Math.ceil(3 * sigmaTexels - 1e-6);
    // Whole steps put texels exactly on the cut; the margin keeps rounding from dropping one side.
    const radius = Math.max(cut, 1) + 0.01;
    const to = this.#layer(size);
    const source = this.#reader("source", from);
    const added = this.#reader("added", add);
    const taps = resizes ? 2 * radius : 2 * Math.floor(radius) + 1;
    // A band's reader brings these itself.
    const library = isLayer(from) ? borderShader() + finite : "";
    this.#passes.push({
      kind: "fragment",
      label: `resample the ${axis} from ${length} to ${size[axis]}`,
      targets: this.#weighted ? [to.name, momentsOf(to)] : [to.name],
      code: resample + light + gaussian + source.code + added.code +
        library,
      integers: { AXIS: axis === "width" ? 0 : 1 },
      constants: {
        OWN_SIGMA: priorVariance !== undefined,
        HARD: !isLayer(from) && Boolean(from.hard),
      },
      bindings: {
        ...source.bindings,
        ...added.bindings,
        kernel: {
          uniform: {
            i32: { length },
            f32: {
              step: length / size[axis],
              radius,
              falloff: -0.5 * Math.LOG2E / sigmaTexels ** 2,
              pixelsPerTexel,
              spent: priorVariance ?? 0,
            },
          },
        },
      },
      samples: size.width * size.height * this.#loads * (taps + (add ? 1 : 0)),
    });
    if (isLayer(from)) this.#release(from);
    if (add) this.#release(add);
    return to;
  }

  /** Lets a layer that has been read be written again, unless it is reserved. */
  #release({ name }: Layer): void {
    if (!this.#reserved.has(name)) this.#busy.delete(name);
  }

  /** A texture that holds nothing still needed. */
  #layer({ width, height }: Size): Layer {
    let copy = 1;
    while (this.#busy.has(`${this.prefix} ${width}x${height} ${copy}`)) copy++;
    const layer = { name: `${this.prefix} ${width}x${height} ${copy}`, width, height };
    this.#busy.add(layer.name);
    const format = this.#weighted ? "rgba32float" : this.request.format;
    this.#textures[layer.name] = { width, height, format, isData: this.#weighted };
    if (this.#weighted) this.#textures[momentsOf(layer)] = { width, height, format: "rg32float" };
    return layer;
  }

  /** The WGSL that defines the function `name`, from a texel to its light. */
  #reader(name: string, from?: Layer | Band): Snippet {
    const define = (body: string): string => `fn ${name}(at: vec2i) -> Light { return ${body}; }\n`;
    if (!from) return { code: define("Light()"), bindings: {} };
    if (!isLayer(from)) {
      const { code, bindings } = emitterShader(this.emitters);
      const band = { uniform: { f32: { low: from.low, middle: from.middle, high: from.high } } };
      return { code: define("lightInBand(at)") + bands + code, bindings: { ...bindings, band } };
    }
    const moments = this.#weighted ? `textureLoad(${name}Moments, at, 0).xy` : "vec2f()";
    return {
      code: define(`Light(finiteOrBlack(textureLoad(${name}Color, at, 0)), ${moments})`),
      bindings: {
        [`${name}Color`]: { texture: from.name },
        ...this.#weighted && { [`${name}Moments`]: { texture: momentsOf(from) } },
      },
    };
  }
}

function momentsOf({ name }: Layer): string {
  return `${name}, moments`;
}
