import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Checkout } from "../../ci/gate/checkout.ts";
import { range } from "../../support/numbers.ts";
import { outputOf } from "../commands.ts";
import { show } from "./measure.ts";

const THIS_CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
/** Names an older checkout or commit, whose default suite is run too. */
const OLDER_VARIABLE = "BLURBENCH_OLDER";

const REPORT_PEAK = `data:text/javascript,${
  encodeURIComponent(`import process from "node:process";
    addEventListener("unload", () => console.log(process.resourceUsage().maxRSS));`)
}`;

/** One `blurbench run`, from start to exit, with no reference or compiled shader kept from before. */
function run(
  flags = "",
  checkout = THIS_CHECKOUT,
): { seconds: number; megabytes: number; reportMb: number } {
  const folder = Deno.makeTempDirSync();
  try {
    const start = performance.now();
    const env = {
      BLURBENCH_CACHE: folder,
      MESA_SHADER_CACHE_DIR: folder,
      BLURBENCH_SUPERVISOR: "off",
    };
    const main = join(checkout, "cli/main.ts");
    const words = `run --out . ${flags}`.trim().split(" ");
    const args = ["run", "-A", "--preload", REPORT_PEAK, main, ...words];
    const printed = outputOf(Deno.execPath(), args, { cwd: folder, env });
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: Number(printed.trim().split("\n").at(-1)) / 1024,
      reportMb: Deno.statSync(join(folder, "index.html")).size / 1e6,
    };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** The seconds of the default suite in a folder that holds blurbench, or at a commit of this one. */
async function secondsOf(older: string): Promise<number> {
  if (existsSync(join(older, "cli/main.ts"))) return run("", resolve(older)).seconds;
  using checkout = await Checkout.of(THIS_CHECKOUT, older);
  await checkout.fill();
  return run("", checkout.root).seconds;
}

/** What the whole command costs. */
export async function suite(): Promise<void> {
  const older = Deno.env.get(OLDER_VARIABLE);
  const olderSeconds = older ? await secondsOf(older) : undefined;
  const whole = run();
  show("default suite: seconds", whole.seconds, { most: 180 });
  if (olderSeconds !== undefined) {
    show(`default suite: seconds at ${older}`, olderSeconds);
    show(`default suite: time over that at ${older}`, whole.seconds / olderSeconds, { most: 0.7 });
  }
  show("default suite: peak MB", whole.megabytes, { most: 2000 });
  show("default suite: MB of report", whole.reportMb, { most: 10 });
  const one = "--filters cascade --sigma 16";
  show("one filter, σ and image: seconds", run(`${one} --images astronaut`).seconds, { most: 5 });
  show("one filter and σ, five images: seconds", run(one).seconds, { most: 5 });
  show("one filter, three σ, five images: seconds", run("--filters cascade").seconds, { most: 5 });
}

/** How the command's time and memory grow with the cases and the pixels. */
export function scaling(): void {
  const common = "--filters dual,pyramid-quasi,cascade --images astronaut";
  const sigmas = (count: number): string => range(count).map((n) => 8 + 16 * n / count).join();
  const few = run(`${common} --size 640x360 --sigma ${sigmas(3)}`);
  const many = run(`${common} --size 640x360 --sigma ${sigmas(30)}`);
  const large = run(`${common} --size 2024x1138 --sigma ${sigmas(3)}`);
  show("ten times the cases: time", many.seconds / few.seconds, { most: 10 });
  show("ten times the cases: peak memory", many.megabytes / few.megabytes, { most: 1.25 });
  show("ten times the pixels: time", large.seconds / few.seconds, { most: 10 });
}
