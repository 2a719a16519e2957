import { requireWholeLoops } from "../../gpu/counting/count.ts";
import { prepare } from "../../gpu/executor.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { type Border, BORDERS } from "../../image/border.ts";
import { asUploaded } from "../../image/formats.ts";
import type { Image } from "../../image/image.ts";
import { sigmaName } from "../../image/sigma.ts";
import { memoised } from "../../support/memoise.ts";
import { difference, interiorPsnr, viewFor } from "../metrics/psnr.ts";
import { exactBlur } from "../reference/exact.ts";
import { caseKey, settingsOf } from "../results/case.ts";
import { recordOutcome, unmeasuredBy } from "../results/outcome.ts";
import type { QualityCase } from "../results/results.ts";
import type { Measuring, PlannedTask, QualityBatch } from "./batch.ts";
import { renderFinite } from "./blur.ts";
import { renderTimed } from "./timing_cases.ts";

/** Renders each job on the batch's frame, and scores it against the exact result. */
export async function scoreCases(
  { context, scorers, advance, shape, references, prepare: compile = prepare }: Measuring,
  { load, onScored, withoutSsim }: QualityBatch,
  jobs: PlannedTask<QualityCase>[],
): Promise<void> {
  const [{ entry: first }] = jobs as [PlannedTask<QualityCase>];
  const frame = await load();
  const view = viewFor(frame.image);
  const exactAt = memoised((border: Border): Image => {
    const exact = (): Image => exactBlur(context.platform, frame, { ...first, border, shape });
    return references?.get(
      caseKey({ ...settingsOf(first), filter: "", image: first.image, border }),
      exact,
    ) ?? exact();
  });
  const referenceAt = memoised((border: Border): Image => view(exactAt(border)));
  const ceilingAt = memoised((border: Border): number =>
    difference(view(asUploaded(exactAt(border), first.format)), referenceAt(border)).psnr
  );

  // Started first, so that they are ready by the time that their filters are.
  const ownShapes = new Map<string, Promise<Image>>();
  for (const { ownShape: own, entry: { border } } of jobs) {
    if (!own || ownShapes.has(`${own.name} ${border}`)) continue;
    const exact = frame.blurMap
      ? Promise.resolve(exactBlur(context.platform, frame, { ...first, border, shape: own }))
      : scorers.run<Image>({ image: frame.image, kernel: own.kernel(first.sigma), border });
    ownShapes.set(`${own.name} ${border}`, exact.then(view));
    scorers.track(exact.then(() => {}));
  }

  let workspace: Workspace | undefined;
  for (const job of jobs) {
    const { entry, plan, costMs, ownShape } = job;
    const { border = "mirror" } = entry;
    const reference = referenceAt(border);
    advance(`${entry.filter} on ${entry.image}, σ ${sigmaName(entry)}`, costMs, entry);
    await Promise.all([context.recover(), scorers.catchUp()]);
    let output: Image;
    try {
      if (workspace?.gpu !== context.gpu) workspace = await Workspace.open(context.gpu, frame);
      await requireWholeLoops(workspace, plan);
      const program = await compile(workspace, plan);
      if (job.timing) await scorers.idle();
      output = view(
        await (job.timing ? renderTimed(context, program, job.timing) : renderFinite(program)),
      );
      const scores = {
        ...difference(output, reference),
        interiorPsnr: interiorPsnr(output, reference, entry),
      };
      recordOutcome(entry, { status: "ok", ...scores, ...{ ceilingPsnr: ceilingAt(border) } });
      if (job.filter.plugin && !frame.blurMap) {
        entry.betterBorder = betterBorder(entry, output, referenceAt);
      }
    } catch (error) {
      for (const unmeasured of [entry, job.timing ?? entry]) {
        recordOutcome(unmeasured, unmeasuredBy(error));
      }
      continue;
    }
    const onOtherThreads = Promise.all([
      withoutSsim || scorers.ssim(output, reference).then((ssim) => entry.ssim = ssim),
      ownShapes.get(`${ownShape?.name} ${border}`)?.then((own) =>
        entry.ownShapePsnr = difference(output, own).psnr
      ),
    ]);
    scorers.track(onOtherThreads, output.data.byteLength);
    await onScored?.({ ...job, output, reference, frame, workspace });
  }
  workspace?.[Symbol.dispose]();
}

/** Another border must score this much higher to be named. */
const MUCH_BETTER_DB = 6;

function betterBorder(
  { psnr, interiorPsnr = Infinity }: QualityCase,
  output: Image,
  referenceAt: (border: Border) => Image,
): QualityCase["betterBorder"] {
  // No border can do much for an output that is as wrong in the middle.
  if (interiorPsnr < psnr! + MUCH_BETTER_DB / 2) return undefined;
  const [best] = BORDERS.map((border) => ({
    border,
    psnr: difference(output, referenceAt(border)).psnr,
  })).sort((a, b) => b.psnr - a.psnr);
  return best!.psnr >= psnr! + MUCH_BETTER_DB ? best : undefined;
}
