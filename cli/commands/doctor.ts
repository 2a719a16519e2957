import { Command } from "commander";
import { BenchContext } from "../../bench/context.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { imageSource } from "../../host/images/sources.ts";
import { DENO } from "../../host/platform.ts";
import { EXIT } from "../../host/process.ts";
import { type Row, table } from "../output/terminal.ts";

/** The 3σ cut alone gives about 65 dB here; 8-bit bilinear weights cost a little more. */
const SOUND_PSNR = 50;

/** One thing that was looked at. */
interface Check {
  name: string;
  passed: boolean;
  result: string;
  /** What to know or do if it did not pass. */
  advice?: string;
}

/** `blurbench doctor`. */
export const doctorCommand: Command = new Command("doctor")
  .description("check the adapter, its features and the timer")
  .action(async () => {
    using context = await BenchContext.open(DENO);
    const psnr = await testBlurPsnr(context);
    const blurIsSound = psnr >= SOUND_PSNR;
    const checks: Check[] = [...machineChecks(context), {
      name: "test blur",
      passed: blurIsSound,
      result: `${psnr.toFixed(1)} dB against the exact Gaussian`,
      advice: "The driver gives wrong images. Update it, or try another DENO_WEBGPU_BACKEND.",
    }];
    console.log(table(["", "check", "result"], "lll", checks.map(rowOf)));
    if (!blurIsSound) Deno.exitCode = EXIT.gpuFault;
  });

async function testBlurPsnr({ gpu }: BenchContext): Promise<number> {
  const image = await imageSource("astronaut").load({ width: 128, height: 128 });
  const settings = { sigma: 4, format: "rgba16float" } as const;
  const blurred = await blurOn(gpu, findFilter("gaussian-separable"), { image }, settings);
  return difference(blurred, gaussianReference(image, settings.sigma)).psnr;
}

function machineChecks(context: BenchContext): Check[] {
  const { gpu, timer } = context;
  const environment = context.describe();
  const { maxTextureSize, maxBufferBytes } = gpu.capabilities;
  const featureCheck = (name: string, advice: string): Check => {
    const passed = environment.features.includes(name);
    return { name, passed, result: passed ? "present" : "missing", advice };
  };
  return [
    { name: "runtime", passed: true, result: `Deno ${environment.deno} on ${environment.os}` },
    {
      name: "adapter",
      passed: !environment.software,
      result: environment.adapter.description,
      advice:
        "This is software, so quality holds but times do not predict a GPU. If you have one, " +
        "install its driver, or set DENO_WEBGPU_BACKEND to vulkan, metal or dx12.",
    },
    featureCheck("timestamp-query", "Wall time is used. A newer driver may have it."),
    featureCheck("float32-filterable", "Tap filters skip rgba32float. A newer driver may have it."),
    {
      name: "limits",
      passed: true,
      result: `${maxTextureSize} px a side, ${Math.floor(maxBufferBytes / 2 ** 20)} MiB a buffer`,
    },
    {
      name: "timer",
      passed: environment.timer === "timestamp",
      result: environment.timerNote,
      advice: "Times stay valid.",
    },
    {
      name: "waiting",
      passed: timer.stopwatch.readsBeforeAwait,
      result: `${timer.tickScale.overheadMs.toFixed(2)} ms to submit nothing and wait for it`,
      advice: "This Deno's wait cannot be read early, so batches are longer and runs slower.",
    },
  ];
}

function rowOf({ name, passed, result, advice }: Check): Row {
  if (passed) return { cells: ["ok", name, result] };
  return { cells: ["note", name, `${result}. ${advice}`], style: "yellow" };
}
