/**
 * One thread of {@linkcode Scorers}. It answers each request with one message.
 *
 * @module
 */
import type { Border } from "../../image/border.ts";
import type { Image } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import { shapeReference } from "../reference/shape.ts";
import type { Channels } from "./psnr.ts";
import { ssim } from "./ssim.ts";

/** Asks for an output's SSIM. Without a reference, the last one that was sent is used. */
interface SsimRequest extends Channels {
  output: Image;
  reference?: Image;
}

/** Asks for the exact blur of an image by a kernel. */
interface ShapeRequest {
  image: Image;
  kernel: Kernel;
  border?: Border;
}

/** What a scoring worker is sent. */
export type ScoringRequest = SsimRequest | ShapeRequest;

let reference: Image;

self.onmessage = ({ data: request }: MessageEvent<ScoringRequest>): void => {
  if ("output" in request) {
    if (request.reference) reference = request.reference;
    self.postMessage(ssim(request.output, reference, request));
    return;
  }
  const exact = shapeReference(request.image, request.kernel, request.border);
  self.postMessage(exact, { transfer: [exact.data.buffer] });
};
