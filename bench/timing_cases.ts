import { needsCounting, withCountedSamples } from "../gpu/count_samples.ts";
import { countWork } from "../gpu/work.ts";
import { type Frame, Workspace } from "../gpu/workspace.ts";
import { sizeName } from "../image/image.ts";
import { missOf, UNTIMED } from "./outcome.ts";
import type { TimingCase } from "./results.ts";
import { type Job, type Schedule, settle } from "./schedule.ts";
import { frameToTime, type TimedSetting } from "./suite.ts";
import { MIN_FRAMES, PATIENCE_MS, timePlans } from "./timing.ts";

/** Schedules a timing case for each filter, and lists them in `cases`. */
export function addTimingCases(
  schedule: Schedule,
  setting: TimedSetting,
  cases: TimingCase[],
): void {
  const { lab, suite, options: { untimed } } = schedule;
  schedule.add<TimingCase>(setting, {
    ...untimed
      ? { frames: 0, extraMs: 0 }
      : { frames: MIN_FRAMES, ration: "timing", extraMs: PATIENCE_MS / 2 },
    list: (entry) => (cases.push(entry), entry),
    planned(entry, plan) {
      if (!needsCounting(plan)) entry.work = countWork(plan);
    },
  }, async (listed) => {
    const frame = await frameToTime(suite, setting);
    const jobs = await counted(schedule, frame, listed);
    if (untimed) return jobs.forEach(({ entry }) => settle(entry, UNTIMED));
    await schedule.quiet();
    const batches = jobs.map(() => 0);
    const onBatch = (index: number): void => {
      const share = batches[index]!++ < MIN_FRAMES ? jobs[index]!.costMs / MIN_FRAMES : 0;
      schedule.advance(`timing at ${sizeName(setting)}, σ ${setting.sigma}`, share);
    };
    const plans = jobs.map(({ plan }) => plan);
    const outcomes = await timePlans(lab, frame, plans, { budgetMs: suite.budgetMs, onBatch })
      .catch((error) => plans.map(() => missOf(error)));
    jobs.forEach(({ entry }, index) => settle(entry, outcomes[index]!));
  });
}

/** The jobs whose work is known, after counting it on the GPU where the plan does not say. */
async function counted(
  { lab }: Schedule,
  frame: Frame,
  listed: Job<TimingCase>[],
): Promise<Job<TimingCase>[]> {
  const jobs: Job<TimingCase>[] = [];
  for (const job of listed) {
    try {
      if (needsCounting(job.plan)) {
        await lab.recover();
        using workspace = await Workspace.open(lab.gpu, frame);
        job.plan = await withCountedSamples(workspace, job.plan);
        job.entry.work = countWork(job.plan);
      }
      jobs.push(job);
    } catch (error) {
      settle(job.entry, missOf(error));
    }
  }
  return jobs;
}
