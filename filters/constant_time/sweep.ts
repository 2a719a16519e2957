import { type Binding, type ComputePass, dispatchCovering } from "../../gpu/plan.ts";
import type { Format } from "../../image/formats.ts";
import { borderShader } from "../borders.ts";
import type { BlurRequest } from "../filter.ts";
import line from "./line.wgsl" with { type: "text" };

/** A pass in which each invocation walks one whole row or column. */
export interface Sweep extends Pick<ComputePass, "label" | "code"> {
  /** 0 for rows, and 1 for columns. */
  axis: number;
  source: string;
  target: string;
  /** Where the image begins in the source, if that has a margin. */
  sourceStart?: number;
  i32?: Record<string, number>;
  f32: Record<string, number>;
  constants?: Record<string, boolean>;
  bindings?: Record<string, Binding>;
  /** An estimate of the reads along one line. */
  reads: number;
  /** An estimate of the writes along one line. */
  writes: number;
}

/** The dispatch of a sweep. Its shader has `load`, `place`, `result` and the uniform `line`. */
export function sweepPass({ width, height, border }: BlurRequest, sweep: Sweep): ComputePass {
  const { label, axis, source, target, sourceStart = 0 } = sweep;
  const lines = axis === 0 ? height : width;
  return {
    kind: "compute",
    label: `${label} ${axis === 0 ? "across" : "down"}`,
    code: sweep.code + line + borderShader(border),
    integers: { AXIS: axis },
    constants: { TRANSPARENT: border === "transparent", ...sweep.constants },
    bindings: {
      source: { texture: source },
      result: { storageTexture: target },
      line: { uniform: { i32: { lines, sourceStart, ...sweep.i32 }, f32: sweep.f32 } },
      ...sweep.bindings,
    },
    ...dispatchCovering({ width: lines, height: 1 }, [32, 1]),
    samples: lines * sweep.reads,
    writes: lines * sweep.writes,
  };
}

/** A float format that a compute pass can write, as precise as the request's. */
export function storedFormat({ format }: BlurRequest): Format {
  return format === "rgba32float" ? format : "rgba16float";
}
