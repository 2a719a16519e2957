/**
 * The flags that Chromium is started with: ours, in the order to try them, and the user's.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";

/** WebGPU on the GPU where the browser finds it unaided, and on SwiftShader elsewhere. */
export const WEBGPU_FLAGS: string[] = ["--enable-unsafe-webgpu", "--enable-gpu"];
/** Timestamps that are not rounded, and the adapter's full name. */
const DEVELOPER_FLAG = "--enable-webgpu-developer-features";
/**
 * With no display, Chromium on Linux reaches a GPU only through Vulkan (its
 * `docs/gpu/using-gpu-hardware-in-headless-chrome.md`).
 */
const VULKAN_FLAGS = [
  "--use-angle=vulkan",
  "--enable-features=Vulkan,VulkanFromANGLE",
  "--disable-vulkan-surface",
];
/** What Linux has in `/dev` for Mesa's drivers, for NVIDIA's, and under WSL. */
const GPU_DEVICES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];
const FEATURES = "--enable-features=";
const ARGS_VARIABLE = "BLURBENCH_BROWSER_ARGS";

/** The user's flags: those of the variable, split at spaces outside quotes, and then `given`. */
export function browserArgsOf(
  given: readonly string[] = [],
  variable: string = Deno.env.get(ARGS_VARIABLE) ?? "",
): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(variable.replace(quoted, ""))) {
    throw new InputError(`${ARGS_VARIABLE} has a quote that is not closed.`);
  }
  const words = variable.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  const fromVariable = words.map((word) => word.replace(quoted, "$1$2"));
  requireFlags(fromVariable, ARGS_VARIABLE);
  requireFlags(given, "--browser-arg");
  return [...fromVariable, ...given];
}

/** Chromium would open any other word as an address. */
function requireFlags(args: readonly string[], source: string): void {
  const stray = args.find((arg) => !arg.startsWith("-"));
  if (stray === undefined) return;
  throw new InputError(
    `${source} has "${stray}", which is no flag. Write each as --name or --name=value.`,
  );
}

/** The sets of flags to try in turn. The user's end each set, where they win over ours. */
export function flagSetsFor(
  userArgs: readonly string[],
  triesVulkan: boolean = Deno.build.os === "linux" && GPU_DEVICES.some(mayExist),
): string[][] {
  const additions = triesVulkan ? [VULKAN_FLAGS, []] : [[]];
  return additions.map((added) =>
    withFeaturesJoined([...WEBGPU_FLAGS, DEVELOPER_FLAG, ...added, ...userArgs])
  );
}

function mayExist(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch (error) {
    return !(error instanceof Deno.errors.NotFound);
  }
}

/** Chromium reads only its last list of features, so all the lists become one. */
function withFeaturesJoined(args: string[]): string[] {
  const lists = args.filter((arg) => arg.startsWith(FEATURES));
  if (lists.length === 0) return args;
  const features = unique(lists.flatMap((list) => list.slice(FEATURES.length).split(",")));
  return [...args.filter((arg) => !lists.includes(arg)), FEATURES + features.join(",")];
}
