/**
 * Simulated time, for tests of timing verdicts that no load on the machine can sway.
 *
 * @module
 */
import type { Program } from "../../gpu/program.ts";
import type { Reading } from "../../gpu/timer/tick_scale.ts";
import type { Timer } from "../../gpu/timer/timer.ts";
import { DENO } from "../../host/platform.ts";
import { BenchContext } from "../context.ts";

/** A timer, and the clock that its readings move on. */
export interface Simulation {
  timer: Timer;
  now(): number;
}

/** A timer that runs nothing. `frameMsOf` is asked for the time of a frame at each reading. */
export function simulatedTimer(
  frameMsOf: (program: Program) => number,
  warmUpMsOf = frameMsOf,
): Simulation {
  let clockMs = 0;
  function read(program: Program, frames: number): Reading {
    const wallMs = frames * frameMsOf(program);
    clockMs += wallMs;
    return { wallMs, submitMs: 0 };
  }
  const timer: Omit<Timer, "stopwatch" | "spin"> = {
    tickScale: { overheadMs: 0, note: "simulated" },
    wake: () => Promise.resolve(),
    warmUp: (program) => Promise.resolve({ frames: 1, frameMs: warmUpMsOf(program) }),
    read: (program, frames) => Promise.resolve(read(program, frames)),
    readEach: (programs, frames) =>
      Promise.resolve(programs.map((program) => read(program, frames))),
  };
  return { timer: timer as Timer, now: () => clockMs };
}

/** The speed that budgets are predicted from. */
const MS_PER_ACCESS = 1e-5;

/** The real adapter, with a simulated timer, clock and speed. */
export async function simulatedContext(
  frameMsOf: (program: Program) => number,
): Promise<BenchContext> {
  const { timer, now } = simulatedTimer(frameMsOf);
  const context = await BenchContext.open(DENO);
  return Object.assign(context, { timer, platform: { ...DENO, now }, msPerAccess: MS_PER_ACCESS });
}
