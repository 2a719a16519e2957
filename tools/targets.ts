/**
 * Prints the project's speed and quality targets beside what this machine measures. Every time is
 * a ratio within one interleaved run. The arguments name sections; the default is all of them. A
 * missed target makes the exit code 1.
 *
 * @module
 */
import { BenchContext } from "../bench/context.ts";
import { DENO } from "../host/platform.ts";
import { borders } from "./targets/borders.ts";
import { cascadeInMotion, eightBits } from "./targets/cascade.ts";
import { cascadeRivals } from "./targets/cascade_rivals.ts";
import { blurMaps, spreading, taps } from "./targets/costs.ts";
import { timers } from "./targets/platforms.ts";
import { predictions } from "./targets/predictions.ts";
import { headline, production } from "./targets/production.ts";
import { profiles } from "./targets/profiles.ts";
import { progressive } from "./targets/progressive.ts";
import { reference } from "./targets/reference.ts";
import { scaling, suite } from "./targets/suite.ts";

const SECTIONS = {
  headline,
  cascade: cascadeRivals,
  production,
  progressive,
  "eight-bits": eightBits,
  motion: cascadeInMotion,
  borders,
  taps,
  spreading,
  "blur-maps": blurMaps,
  timers,
  predictions,
  profiles,
  reference,
  suite,
  scaling,
};

const unknown = Deno.args.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined) {
  console.error(`Unknown section "${unknown}". There are ${Object.keys(SECTIONS).join(", ")}.`);
  Deno.exit(2);
}

using context = await BenchContext.open(DENO);
const { adapter, capabilities } = context.gpu;
console.log(`${adapter.description}${capabilities.software ? ": software timings" : ""}`);
for (const [name, section] of Object.entries(SECTIONS)) {
  if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
  console.log(`\n${name}`);
  await section(context);
}
