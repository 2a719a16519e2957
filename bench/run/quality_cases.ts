import { requireWholeLoops } from "../../gpu/counting/count.ts";
import { prepare } from "../../gpu/executor.ts";
import { Workspace } from "../../gpu/workspace.ts";
import type { Image } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";
import { difference, viewFor } from "../metrics/psnr.ts";
import { exactBlur } from "../reference/exact.ts";
import { caseKey } from "../results/case.ts";
import { settle, unmeasuredBy } from "../results/outcome.ts";
import type { QualityCase } from "../results/results.ts";
import type { Job, Measuring, QualityBatch } from "./batch.ts";
import { renderFinite } from "./blur.ts";

/** Renders each job on the batch's frame, and scores it against the exact result. */
export async function scoreCases(
  { context, scorers, advance, shape, references, prepare: compile = prepare }: Measuring,
  { load, onScored, withoutSsim }: QualityBatch,
  jobs: Job<QualityCase>[],
): Promise<void> {
  const { image: name, sigma, truncate } = jobs[0]!.entry;
  const frame = await load();
  const view = viewFor(frame.image);
  const exact = (drawn = shape): Image =>
    view(exactBlur(context.platform, frame, { sigma, shape: drawn, truncate }));

  // Started first, so that they are ready by the time that their filters are.
  const ownShapes = new Map(
    unique(jobs.flatMap(({ ownShape }) => ownShape ?? [])).map((own) => [
      own,
      frame.blurMap
        ? Promise.resolve(exact(own))
        : scorers.run<Image>({ image: frame.image, kernel: own.kernel(sigma) }).then(view),
    ]),
  );
  for (const pending of ownShapes.values()) scorers.track(pending.then(() => {}));
  const reference = references?.get(caseKey({ ...jobs[0]!.entry, filter: "" }), exact) ?? exact();

  let workspace: Workspace | undefined;
  for (const job of jobs) {
    const { entry, plan, costMs, ownShape } = job;
    advance(`${entry.filter} on ${name}, σ ${sigma}`, costMs, entry);
    await Promise.all([context.recover(), scorers.catchUp()]);
    let output: Image;
    try {
      if (workspace?.gpu !== context.gpu) workspace = await Workspace.open(context.gpu, frame);
      await requireWholeLoops(workspace, plan);
      output = view(await renderFinite(await compile(workspace, plan)));
      settle(entry, { status: "ok", ...difference(output, reference) });
    } catch (error) {
      settle(entry, unmeasuredBy(error));
      continue;
    }
    const onOtherThreads = Promise.all([
      withoutSsim || scorers.ssim(output, reference).then((ssim) => entry.ssim = ssim),
      ownShapes.get(ownShape!)?.then((own) => entry.ownShapePsnr = difference(output, own).psnr),
    ]);
    scorers.track(onOtherThreads, output.data.byteLength);
    await onScored?.({ ...job, output, reference, frame, workspace });
  }
  workspace?.[Symbol.dispose]();
}
