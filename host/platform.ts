import { cpus, release } from "node:os";
import type { Platform } from "../support/platform.ts";
import { cached } from "./cache.ts";
import { bundle, chartLibrary } from "./scripts.ts";

function git(...args: string[]): string | undefined {
  // A program that uses the library is not prompted for the sake of a commit's hash.
  if (Deno.permissions.querySync({ name: "run", command: "git" }).state !== "granted") return;
  try {
    const { success, stdout } = new Deno.Command("git", { args: ["--no-optional-locks", ...args] })
      .outputSync();
    return success ? new TextDecoder().decode(stdout).trim() : undefined;
  } catch {
    // A machine without git has no commit to record.
    return undefined;
  }
}

/** Lossless WebP, made quickly. A higher `effort` or `quality` takes twice as long to save a tenth. */
const WEBP = { lossless: true, effort: 1, quality: 1 };

/** Deno, with this machine's files. It touches nothing until it is asked to. */
export const DENO: Platform = {
  gpu: navigator.gpu,
  now: () => performance.now(),
  waitsBlock: true,
  threads: navigator.hardwareConcurrency,
  startWorker: (module) => new Worker(module, { type: "module" }),
  cached,
  bundle,
  chartLibrary,
  async pictureUrl(bytes, { width, height }) {
    const { default: sharp } = await import("sharp");
    const file = await sharp(bytes, { raw: { width, height, channels: 4 } }).webp(WEBP).toBuffer();
    return `data:image/webp;base64,${file.toString("base64")}`;
  },
  describe: () => ({
    deno: Deno.version.deno,
    os: `${Deno.build.os} ${release()} ${Deno.build.arch}`,
    cpu: `${cpus()[0]?.model.trim() ?? "unknown"}, ${cpus().length} threads`,
    commit: git("rev-parse", "--verify", "HEAD") ?? null,
    dirty: Boolean(git("status", "--porcelain", "--untracked-files=no")),
  }),
};
