import type { Environment } from "../results/results.ts";

/**
 * What makes two environments one machine type. The CPU is not part of it, since hosted runners mix
 * models. `os` is stored as "family kernel architecture".
 */
export function machineOf({ adapter, os }: Environment): Record<string, string> {
  const words = os.split(" ");
  return {
    adapter: [adapter.description, adapter.vendor, adapter.architecture, adapter.device]
      .filter(Boolean).join(" "),
    system: words.length > 1 ? `${words[0]} ${words.at(-1)}` : os,
  };
}

/** What differs between two runs on one machine type, such as `Deno 2.9.5 → 2.9.6`. */
export function softwareChanges(before: Environment, after: Environment): string[] {
  const labels = {
    cpu: "CPU",
    os: "System",
    deno: "Deno",
    browser: "Browser",
    blurbench: "blurbench",
    timer: "Timer",
  };
  return (Object.keys(labels) as (keyof typeof labels)[])
    .filter((field) => before[field] !== after[field])
    .map((field) => `${labels[field]} ${before[field]} → ${after[field]}`);
}
