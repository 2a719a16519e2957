import assert from "node:assert/strict";
import { range } from "../../support/numbers.ts";
import type { Program } from "../program.ts";
import { fitTickScale } from "./tick_scale.ts";
import { Timer } from "./timer.ts";

/** A GPU on which a frame takes `frameMs`, but whose first reading of a batch says next to nothing. */
function simulated(frameMs: number, software = false) {
  const batches: number[] = [];
  let spins = 0;
  const stopwatch = {
    gpu: { capabilities: { software } },
    read(encode: () => Iterable<unknown>) {
      const frames = [...encode()].length;
      return Promise.resolve({
        wallMs: batches.push(frames) === 2 ? 1e-4 : frames * frameMs,
        submitMs: 0,
      });
    },
  };
  const spin = () => {
    spins++;
    return Promise.resolve({ wallMs: 20, submitMs: 0 });
  };
  const timer: Timer = Reflect.construct(Timer, [stopwatch, { overheadMs: 0 }, spin]);
  const program = { plan: { passes: range(8) }, encode: (frames: number) => range(frames) };
  return { timer, batches, program: program as unknown as Program, spins: () => spins };
}

Deno.test("a batch grows gradually, and never holds more passes than Metal allows", async () => {
  const { timer, batches, program } = simulated(1e-3);
  const { frames } = await timer.warmUp(program);
  assert.equal(frames * 8, 512);
  batches.slice(1).forEach((size, at) => assert.ok(size <= 4 * batches[at]!, `${batches}`));
});

Deno.test("a GPU is kept busy for a quarter of a second before it is timed, and a CPU is not", async () => {
  for (const software of [false, true]) {
    const { timer, spins } = simulated(1, software);
    await timer.wake();
    assert.equal(spins(), software ? 0 : 13);
  }
});

Deno.test("where timestamps are rounded, a batch is a hundred steps long", async () => {
  const loaded = [7, 11, 20, 43].map((steps, n) => ({
    wallMs: 0.1 * steps + 0.01,
    submitMs: 0,
    stamps: [BigInt(1e9 * (n + 1)), BigInt(1e9 * (n + 1) + 1e5 * steps)] as const,
  }));
  const tickScale = fitTickScale([{ wallMs: 0.01, submitMs: 0 }], loaded, 0.005);
  assert.equal(tickScale.stepMs, 0.1);
  const { timer, program } = simulated(0.5);
  assert.ok((await Object.assign(timer, { tickScale }).warmUp(program)).frames * 0.5 >= 10);
});
