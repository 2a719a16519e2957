/**
 * Tries the time verdict on this machine, with a busy process beside it: 50 times on unchanged code,
 * and 10 times on a shader that does the same reads and a quarter more arithmetic.
 *
 * @module
 */
import { median } from "simple-statistics";
import { BenchContext } from "../bench/context.ts";
import { timedFrame } from "../bench/run/suite.ts";
import { PairedTiming, sampleUntilJudged } from "../bench/timing/paired_timing.ts";
import { prepare } from "../gpu/executor.ts";
import { INPUT, OUTPUT, type Plan } from "../gpu/plan.ts";
import { Workspace } from "../gpu/workspace.ts";
import { DENO } from "../host/platform.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { range } from "../support/numbers.ts";

using context = await BenchContext.open(DENO);
const side = context.gpu.capabilities.software ? 128 : 2048;
const [size, format] = [{ width: side, height: side }, "rgba16float" as const];
using workspace = await Workspace.open(context.gpu, await timedFrame(size, format));

function planWith(rounds: number): Plan {
  const code = `@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f {
    var color = textureLoad(image, vec2i(at.xy), 0);
    for (var i = 0; i < ${rounds}; i++) { color = sin(color + 0.1); }
    return color;
  }`;
  const bindings = { image: { texture: INPUT } };
  const passes = [{ kind: "fragment" as const, label: "spin", targets: [OUTPUT], code, bindings }];
  return { ...size, format, passes };
}

async function trials(name: string, count: number, rounds: number): Promise<void> {
  const programs = [
    await prepare(workspace, planWith(200)),
    await prepare(workspace, planWith(rounds)),
  ] as const;
  const verdicts: ReturnType<PairedTiming["judge"]>[] = [];
  for (const _ of range(count)) {
    const timing = new PairedTiming(context.timer, programs, DEFAULTS.gate.timeThreshold / 100);
    await sampleUntilJudged(context.platform, [timing], 1000 * DEFAULTS.gate.seconds);
    verdicts.push(timing.judge(1));
  }
  const tally = [...Map.groupBy(verdicts, ({ verdict }) => verdict)]
    .map(([verdict, group]) => `${group.length} ${verdict}`);
  const ratio = median(verdicts.map(({ ratio }) => ratio.median)).toFixed(3);
  const pairs = median(verdicts.map(({ pairs }) => pairs));
  console.log(`${name}: ${tally.join(", ")}; median ratio ${ratio} over ${pairs} pairs`);
}

const neighbour = new Deno.Command(Deno.execPath(), { args: ["eval", "for (;;);"] }).spawn();
try {
  await trials("unchanged", 50, 200);
  await trials("25% slower", 10, 250);
} finally {
  neighbour.kill();
}
