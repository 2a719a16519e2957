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

/** `blurbench doctor`. */
export const doctorCommand: Command = new Command("doctor")
  .description("check the adapter, its features and the timer")
  .action(async () => {
    using context = await BenchContext.open(DENO);
    const { gpu, timer } = context;
    const environment = context.describe();
    const image = await imageSource("astronaut").load({ width: 128, height: 128 });
    const settings = { sigma: 4, format: "rgba16float" } as const;
    const blurred = await blurOn(gpu, findFilter("gaussian-separable"), { image }, settings);
    const { psnr } = difference(blurred, gaussianReference(image, settings.sigma));
    const { maxTextureSize, maxBufferBytes } = gpu.capabilities;

    const check = (what: string, fine: boolean, found: string, advice: string): Row => ({
      cells: [fine ? "ok" : "note", what, fine ? found : `${found}. ${advice}`],
      style: fine ? undefined : "yellow",
    });
    const feature = (name: string, advice: string): Row => {
      const present = environment.features.includes(name);
      return check(name, present, present ? "present" : "missing", advice);
    };
    console.log(table(["", "check", "result"], "lll", [
      { cells: ["ok", "runtime", `Deno ${environment.deno} on ${environment.os}`] },
      check(
        "adapter",
        !environment.software,
        environment.adapter.description,
        "This is software, so quality holds but times do not predict a GPU. If you have one, " +
          "install its driver, or set DENO_WEBGPU_BACKEND to vulkan, metal or dx12.",
      ),
      feature("timestamp-query", "Wall time is used. A newer driver may have it."),
      feature("float32-filterable", "Tap filters skip rgba32float. A newer driver may have it."),
      {
        cells: [
          "ok",
          "limits",
          `${maxTextureSize} px a side, ${Math.floor(maxBufferBytes / 2 ** 20)} MiB a buffer`,
        ],
      },
      check("timer", environment.timer === "timestamp", environment.timerNote, "Times stay valid."),
      check(
        "waiting",
        timer.stopwatch.readsBeforeAwait,
        `${timer.tickScale.overheadMs.toFixed(2)} ms to submit nothing and wait for it`,
        "This Deno's wait cannot be read early, so batches are longer and runs slower.",
      ),
      check(
        "test blur",
        psnr >= SOUND_PSNR,
        `${psnr.toFixed(1)} dB against the exact Gaussian`,
        "The driver gives wrong images. Update it, or try another DENO_WEBGPU_BACKEND.",
      ),
    ]));
    if (!(psnr >= SOUND_PSNR)) Deno.exitCode = EXIT.gpuFault;
  });
