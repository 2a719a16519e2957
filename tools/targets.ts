/**
 * Prints the project's speed and quality targets beside what this machine measures. Every time is
 * a ratio within one interleaved run. The arguments name sections; the default is all of them.
 *
 * @module
 */
import { Lab } from "../bench/lab.ts";
import { spreading } from "./targets/spreading.ts";

const SECTIONS = { spreading };

using lab = await Lab.open();
const { adapter, capabilities } = lab.gpu;
console.log(`${adapter.description}${capabilities.software ? ": software timings" : ""}`);
for (const [name, section] of Object.entries(SECTIONS)) {
  if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
  console.log(`\n${name}`);
  await section(lab);
}
