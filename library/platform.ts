import { encode } from "fast-png";
import { DENO } from "../host/platform.ts";
import type { Platform } from "../support/platform.ts";
import { isGranted } from "./permissions.ts";

/** What the environment holds on Linux while an adapter is found, unless the user has set it. */
const QUIET_DRIVER = {
  // Without it, Mesa prints harmless errors while it looks for a display.
  XDG_RUNTIME_DIR: "/tmp",
  // OpenGL cannot run the suite. Merely loaded, it prints warnings, and can abort `deno test` as
  // the process exits.
  DENO_WEBGPU_BACKEND: "vulkan",
};

/** Asks for an adapter with the driver kept quiet, and leaves the environment as it was. */
async function requestAdapterQuietly(
  options?: GPURequestAdapterOptions,
): Promise<GPUAdapter | null> {
  using restore = new DisposableStack();
  for (const [variable, value] of Object.entries(QUIET_DRIVER)) {
    const canSet = Deno.build.os === "linux" && isGranted({ name: "env", variable });
    if (!canSet || Deno.env.has(variable)) continue;
    Deno.env.set(variable, value);
    restore.defer(() => Deno.env.delete(variable));
  }
  return await navigator.gpu.requestAdapter(options);
}

/** Deno, as a guest in the user's program: it writes no file, prints nothing and loads no addon. */
export const GUEST: Platform = {
  ...DENO,
  gpu: { requestAdapter: requestAdapterQuietly } as GPU,
  cached: (_key, compute) => compute(),
  pictureUrl(data, { width, height }) {
    const file = encode({ width, height, channels: 4, data });
    return Promise.resolve(`data:image/png;base64,${file.toBase64()}`);
  },
};
