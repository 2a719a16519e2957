import type { QualityCase, Results } from "../../bench/results.ts";
import { sizeOf } from "../../bench/summary.ts";
import { formatSize, listed } from "../format.ts";
import { html, type Markup } from "../markup.ts";

/** What each number means, with the reference and the images that this run used. */
export function methodSection({ quality, timing }: Results): Markup {
  return html`
    <section id="method">
      <h2>Method</h2>
      <dl>${quality.length > 0 && qualityTerms(quality)} ${timing.length > 0 && TIMING_TERMS}</dl>
    </section>
  `;
}

const TIMING_TERMS = html`
  <dt>Time</dt>
  <dd>
    The median time of all the GPU work that a new frame needs. Compiling, upload and readback are
    left out. The Pareto front is drawn from medians.
  </dd>
  <dt>Work</dt>
  <dd>Passes, and texture samples and buffer reads for each output pixel.</dd>
`;

function qualityTerms(quality: QualityCase[]): Markup {
  const cuts = listed(quality.map((entry) => `${entry.truncate ?? 5}σ`));
  const shapes = listed(quality.flatMap((entry) => entry.shape ?? []));
  const reference = shapes
    ? `The convolution with the exact ${shapes} in float64 on the CPU, scaled to a standard deviation of σ`
    : `The 2D Gaussian in float64 on the CPU, cut at ${cuts}`;
  const ownShapes = quality.some((entry) => entry.ownShapePsnr !== undefined) &&
    "“Own shape” is the PSNR against the exact shape that a filter draws, at the same σ.";
  const colour = listed(quality.map((c) => c.linear ? "decoded from sRGB first" : "as stored"));
  const images = [...Map.groupBy(quality, (entry) => entry.image)]
    .map(([image, cases]) => `${image} (${listed(cases.map(sizeOf).map(formatSize))})`);
  return html`
    <dt>Reference</dt>
    <dd>
      ${reference}, with mirrored borders. Values are
      filtered ${colour}.
    </dd>
    <dt>Quality</dt>
    <dd>
      PSNR is over R, G and B with peak 1, capped at 200 dB. Over several images, PSNR (in dB) and
      SSIM are means and the max error is the worst. A filter that lacks one of the images gets no
      mean. ${ownShapes}
    </dd>
    <dt>Images</dt>
    <dd>${listed(images)}</dd>
  `;
}
