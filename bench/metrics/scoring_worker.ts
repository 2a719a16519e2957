/**
 * One thread of {@linkcode Scorers}. It answers each job with one message.
 *
 * @module
 */
import type { Border } from "../../image/border.ts";
import type { Image } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import { shapeReference } from "../reference/shape.ts";
import { ssim } from "./ssim.ts";

/** An SSIM, against the last reference sent, or an exact shape. */
export type ScoringRequest = { output: Image; reference?: Image } | {
  image: Image;
  kernel: Kernel;
  border?: Border;
};

let reference: Image;

self.onmessage = ({ data: job }: MessageEvent<ScoringRequest>): void => {
  if ("output" in job) {
    return self.postMessage(ssim(job.output, reference = job.reference ?? reference));
  }
  const exact = shapeReference(job.image, job.kernel, job.border);
  self.postMessage(exact, { transfer: [exact.data.buffer] });
};
