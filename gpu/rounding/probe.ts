import { createImage } from "../../image/image.ts";
import { type Rounding, ROUNDINGS } from "../../image/rounding.ts";
import type { Gpu } from "../device.ts";
import { prepare } from "../executor.ts";
import { INPUT, OUTPUT } from "../plan.ts";
import { Workspace } from "../workspace.ts";

/** The gap between float16 values from 1 to 2. */
const STEP = 2 ** -10;
const INPUTS = [1, -1, 1.75, -1.75];
/** It takes 1 three quarters of the way to the next value, and 1.75 just past its next. */
const GAIN = 1 + 0.75 * STEP;
/** How many steps each input then moves. */
const STEPS_MOVED: Record<Rounding, number[]> = {
  nearest: [1, -1, 1, -1],
  truncate: [0, 0, 1, -1],
};

/** How the adapter rounds what it draws into float16, or nothing if it does so in neither way. */
export async function measureRounding(gpu: Gpu): Promise<Rounding | undefined> {
  const size = { width: 1, height: 1 };
  const format = "rgba16float" as const;
  const image = createImage(size);
  image.data.set(INPUTS);
  const taps = [{ source: INPUT, dx: 0, dy: 0, weight: GAIN }];
  const passes = [{ kind: "taps" as const, label: "rounding probe", target: OUTPUT, taps }];
  using workspace = await Workspace.open(gpu, { image, format });
  const program = await prepare(workspace, { ...size, format, passes });
  const { data } = await program.render();
  return ROUNDINGS.find((rounding) =>
    INPUTS.every((input, channel) =>
      data[channel] === input + STEP * STEPS_MOVED[rounding][channel]!
    )
  );
}
