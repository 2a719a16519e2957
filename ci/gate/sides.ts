/**
 * Works out what each side of a gate measures, from its own config and the flags that both share.
 *
 * @module
 */
import { relative, resolve } from "node:path";
import type { Gate } from "../../bench/gate/measure.ts";
import {
  type GatePolicy,
  requireProfilesForBudgets,
  withoutLapsed,
} from "../../bench/gate/policy.ts";
import type { Suite } from "../../bench/run/suite.ts";
import { type Config, CONFIG_FILE, configPath, readConfig } from "../../config/config.ts";
import { configOf, type SuiteFlags } from "../../config/suite.ts";
import { statOf } from "../../host/files.ts";
import { baseImages, basePlugins, baseProfiles } from "./base_files.ts";
import type { Checkout } from "./checkout.ts";
import { enginesFor } from "./engines.ts";
import { lenientSuite, requireKnownNames } from "./lenient_suite.ts";
import { prepareSide } from "./prepare.ts";
import {
  laxerPolicyWarnings,
  leftOutWarnings,
  narrowingWarnings,
  pluginIdsOf,
  profileWarnings,
  whatChoseFilters,
} from "./warnings.ts";

/** Both sides of `gate --base`. Images, reference, budget and profiles are the working tree's for both. */
export async function sidesOf(flags: SuiteFlags, checkout: Checkout): Promise<Gate> {
  const headSettings = configOf(flags);
  const baseConfig = await prepareBothSides(configPath(flags.config), headSettings, checkout);
  const engines = await enginesFor(checkout);
  const head = await lenientSuite(headSettings, engines.head);
  requireProfilesForBudgets(headSettings.gate ?? {}, head.suite.profiles);

  const baseSettings = configOf(flags, baseConfig);
  const plugins = await basePlugins(checkout, baseSettings.plugins!);
  const images = baseSettings.images ? await baseImages(checkout, baseSettings.images) : undefined;
  const scenes = baseSettings.scenes && await baseImages(checkout, baseSettings.scenes);
  const { truncate, shape, varying } = headSettings;
  const base = await lenientSuite(
    { ...baseSettings, plugins, images, scenes, truncate, shape, varying, profile: undefined },
    engines.base,
  );
  if (base.problems[0]) throw checkout.unbuildable(base.problems[0]);

  const baseIds = base.suite.filters.map(({ id }) => id);
  const basePolicy = baseConfig.gate ?? {};
  const headPolicy = headSettings.gate ?? {};
  const policy: GatePolicy = {
    ...withoutLapsed(headPolicy, basePolicy),
    base: { policy: basePolicy, filterIds: baseIds },
    pluginIds: pluginIdsOf(head.suite),
    warnings: [
      ...leftOutWarnings(head, whatChoseFilters(flags, headSettings) ?? "the suite"),
      ...narrowingWarnings(base.suite, head.suite),
      ...profileWarnings(await baseProfiles(checkout, baseSettings.profile), head.suite.profiles),
      ...laxerPolicyWarnings(basePolicy, headPolicy),
    ],
  };
  requireKnownNames({ ...headSettings, gate: policy }, head, baseIds);
  return {
    sides: [
      {
        label: checkout.label,
        suite: withConditionsOf(head.suite, base.suite),
        prepare: engines.base.prepare,
        engine: engines.modules?.base,
      },
      {
        label: "working tree",
        suite: head.suite,
        prepare: engines.head.prepare,
        engine: engines.modules?.head,
      },
    ],
    policy,
    problems: head.problems,
    notes: plugins.filter((path) => !path.startsWith(checkout.root)).map(sharedPluginNote),
  };
}

/** Runs `gate.prepare` on each side, and gives the base's config. */
async function prepareBothSides(
  headPath: string | undefined,
  headSettings: Config,
  checkout: Checkout,
): Promise<Config> {
  const basePath = checkout.basePathOf(headPath ?? CONFIG_FILE);
  await checkout.require(basePath);
  // A base from before there was a config is measured by the working tree's.
  const baseConfig = statOf(basePath) ? readConfig(basePath) : { ...headSettings, gate: {} };
  await prepareSide(headPath, headSettings.gate?.prepare, "working tree");
  const isSharedConfig = basePath === resolve(headPath ?? "");
  if (!isSharedConfig) {
    const command = baseConfig.gate?.prepare ?? headSettings.gate?.prepare;
    await prepareSide(basePath, command, `base, ${checkout.label}`);
  }
  return baseConfig;
}

/** The base's suite, with the head's images of the same names, and measured as the head is. */
function withConditionsOf(head: Suite, base: Suite): Suite {
  const { linear, roundings, artefacts, budgetMs, profiles } = head;
  const images = base.images
    .map((image) => head.images.find(({ name }) => name === image.name) ?? image);
  return { ...base, images, linear, roundings, artefacts, budgetMs, profiles };
}

function sharedPluginNote(path: string): string {
  return `"${
    relative(".", path)
  }" is not kept in this repository, so both sides use the same file.`;
}
