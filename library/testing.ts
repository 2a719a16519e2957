/** Runs programs that use the library, as a user would. */
import { join } from "node:path";
import { ROOT } from "../cli/testing.ts";
import type { Filter } from "../filters/filter.ts";
import { planStages } from "../filters/taps/chain.ts";
import { tempFolder } from "../support/testing.ts";

/** Four bilinear taps, σ pixels from the centre on each axis. */
export const CORNERS: Filter = {
  id: "corners",
  family: "custom",
  summary: "Four taps.",
  plan(request) {
    const offsets = [-request.sigma, request.sigma];
    const taps = offsets.flatMap((dy) => offsets.map((dx) => ({ dx, dy, weight: 0.25 })));
    return planStages(request, [{ label: "corners", taps }]);
  },
};

/** Runs `deno ...args` on a file that holds `code`, with no display and no backend named. */
export async function deno(
  args: string[],
  code: string,
): Promise<{ success: boolean; stdout: string; stderr: string }> {
  using folder = tempFolder();
  const file = join(folder.path, "program.ts");
  Deno.writeTextFileSync(file, code);
  const { XDG_RUNTIME_DIR: _, DENO_WEBGPU_BACKEND: _backend, ...env } = Deno.env.toObject();
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [...args, "--quiet", "--no-check", "--config", join(ROOT, "deno.json"), file],
    cwd: ROOT,
    clearEnv: true,
    env: { ...env, NO_COLOR: "1" },
    stdin: "null",
  }).output();
  const text = new TextDecoder();
  return { success, stdout: text.decode(stdout), stderr: text.decode(stderr) };
}
