/** `./task test:hardware-weights` loads this first, so that every shader has 8-bit weights. */
import { snapSamples } from "./snap.ts";

const { createShaderModule } = GPUDevice.prototype;

GPUDevice.prototype.createShaderModule = function (
  descriptor: GPUShaderModuleDescriptor,
): GPUShaderModule {
  return createShaderModule.call(this, { ...descriptor, code: snapSamples(descriptor.code) });
};

// cli/testing.ts hands this module on to the commands that tests start.
Deno.env.set("BLURBENCH_TEST_PRELOAD", import.meta.url);
