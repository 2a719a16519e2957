/**
 * What a case is: a filter, an input, and settings. Keys, names, grouping, menus, history series and
 * export columns all follow from {@linkcode SETTINGS}. Pages run this too, so it imports no package.
 *
 * @module
 */
import type { z } from "zod";
import { VARYING_MODES } from "../../image/blur_map.ts";
import { type Border, BORDERS } from "../../image/border.ts";
import { FORMATS } from "../../image/formats.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { type Rounding, ROUNDINGS } from "../../image/rounding.ts";
import { sigmaName, type Sigmas } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";

/**
 * `frame` is the input's size. `blur` is what the filter is asked for: only cases that agree on it
 * are rivals. `scoring` is how an output is judged, so only quality cases have it.
 */
export type Role = "frame" | "blur" | "scoring";

interface Setting {
  role: Role;
  /** How results store it. */
  schema(zod: typeof z): z.ZodType;
  /** Its value in words. A setting with no label is told by another's, as height is by width's. */
  label?(value: never, entry: never): string;
  /** The heading of the report's menu for it. */
  menu?: string;
  /** The value that is left out of a stored case, so that a new setting orphans no history. */
  omitted?: string | number | boolean;
}

/** Stored keys and exported names hold the settings in this order, so add new ones at the end. */
export const SETTINGS = {
  width: {
    role: "frame",
    schema: (zod) => zod.number().int().nonnegative(),
    label: (width: number, { height }: Size) => `${width}×${height}`,
  },
  height: { role: "frame", schema: (zod) => zod.number().int().nonnegative() },
  sigma: {
    role: "blur",
    schema: (zod) => zod.number().nonnegative(),
    label: (_: number, entry: Sigmas & { varying?: true }) =>
      `${entry.varying ? "blur map to " : ""}σ ${sigmaName(entry)}`,
    menu: "σ (px)",
  },
  format: { role: "blur", schema: (zod) => zod.enum(FORMATS), label: String, menu: "Format" },
  truncate: {
    role: "scoring",
    schema: (zod) =>
      zod.number().positive().optional().describe("The reference's cut in σ, where not 5"),
    label: (cut: number) => `cut at ${cut}σ`,
    omitted: 5,
  },
  linear: {
    role: "scoring",
    schema: (zod) => zod.literal(true).optional().describe("sRGB was decoded before filtering"),
    label: () => "linear",
    omitted: false,
  },
  shape: {
    role: "blur",
    schema: (zod) =>
      zod.string().optional().describe("What was asked for and scored against, if no Gaussian"),
    label: (shape: string) => `against the exact ${shape}`,
  },
  varying: {
    role: "blur",
    schema: (zod) =>
      zod.literal(true).optional().describe("σ is the largest in a scene's blur map"),
  },
  sigmaY: {
    role: "blur",
    schema: (zod) =>
      zod.number().nonnegative().optional().describe("σ down, where it is not sigma"),
  },
  border: {
    role: "blur",
    schema: (zod) =>
      zod.enum(BORDERS).optional().describe("What the reference has outside the image"),
    label: (border: Border) => `${border} border`,
    menu: "Border",
    omitted: "mirror",
  },
  intermediate: {
    role: "blur",
    schema: (zod) =>
      zod.enum(FORMATS).optional().describe("The format between passes, if it was set"),
    label: (format: string) => `${format} between passes`,
  },
  rounding: {
    role: "blur",
    schema: (zod) =>
      zod.enum(ROUNDINGS).optional().describe("How floats were stored, if not the adapter's way"),
    label: (rounding: Rounding) => rounding === "nearest" ? "rounded to nearest" : "truncated",
    menu: "Rounding",
    omitted: "adapter",
  },
  varyingMode: {
    role: "blur",
    schema: (zod) =>
      zod.enum(VARYING_MODES).optional().describe(
        "How the reference reads σ, if it does not spread",
      ),
    label: () => "gathered",
    omitted: "spread",
  },
} as const satisfies Record<string, Setting>;

type Table = typeof SETTINGS;
/** The settings of some roles. */
export type SettingName<R extends Role = Role> = {
  [Name in keyof Table]: Table[Name]["role"] extends R ? Name : never;
}[keyof Table];
/** The schemas of the settings of some roles. */
export type SettingSchemas<R extends Role> = {
  -readonly [Name in SettingName<R>]: ReturnType<Table[Name]["schema"]>;
};
/** The values of the settings of some roles. */
export type Settings<R extends Role = Role> = z.infer<z.ZodObject<SettingSchemas<R>>>;
/** All that says what a case measured. */
export type CaseIdentity =
  & Settings
  & { filter: string; image?: string; scene?: string }
  & OwnBorder;

/** A case's `border` may be its filter's own, where none was asked for. */
export interface OwnBorder {
  ownBorder?: true;
}

/** A case as it was asked for. One that keeps its own border is then a rival of the mirrored ones. */
export function withRequestedBorder<Case extends Partial<Settings> & OwnBorder>(entry: Case): Case {
  return entry.ownBorder ? { ...entry, border: undefined } : entry;
}

/** The settings that have one of `roles`, or all of them. */
export function settingsWith<R extends Role>(...roles: R[]): [SettingName<R>, Setting][] {
  const settings = Object.entries<Setting>(SETTINGS) as [SettingName<R>, Setting][];
  if (roles.length === 0) return settings;
  return settings.filter(([, { role }]) => roles.includes(role as R));
}

/** The settings of some roles, as a case stores them. */
export function settingsOf<R extends Role>(
  from: Partial<Record<SettingName, unknown>>,
  ...roles: R[]
): Settings<R> {
  const stored: Record<string, unknown> = {};
  for (const [name, { omitted }] of settingsWith(...roles)) {
    const value = from[name] ?? omitted;
    if (value !== omitted) stored[name] = value;
  }
  return stored as Settings<R>;
}

/** The settings of some roles in words, with σ first. */
export function labelsOf(given: Partial<Settings>, ...roles: Role[]): string[] {
  const entry: Partial<Settings> = settingsOf(withRequestedBorder(given));
  const labels: string[] = [];
  for (const [name, { label }] of settingsWith(...roles)) {
    if (!label || entry[name] === undefined) continue;
    // Each label takes its own setting's type, which a loop over all of them cannot express.
    const words = label(entry[name] as never, entry as never);
    if (name === "sigma") labels.unshift(words);
    else labels.push(words);
  }
  return labels;
}

/** Names a case across runs. */
export function caseKey(entry: CaseIdentity): string {
  const { filter, image = entry.scene } = entry;
  return JSON.stringify({ filter, image, ...settingsOf(withRequestedBorder(entry)) });
}

/** Everything but the filter and the input, such as `σ 8, 512×512, rgba16float, linear`. */
export function settingName(entry: Partial<Settings>): string {
  return labelsOf(entry).join(", ");
}

/** A case in words, such as `dual on coffee, σ 8, 512×512, rgba16float`. */
export function caseName(entry: CaseIdentity): string {
  const { filter, image = entry.scene } = entry;
  const subject = image === undefined ? filter : `${filter} on ${image}`;
  return `${subject}, ${settingName(entry)}`;
}

/** A filter at one blur, such as `dual σ16 rgba16float`. A comparison groups its checks by it. */
export function blurName(entry: CaseIdentity): string {
  const blur = labelsOf(entry, "blur").join(" ").replace("σ ", "σ");
  return `${entry.filter} ${blur}`;
}

/** What {@linkcode blurName} leaves out, such as `coffee 512x512 linear`. */
export function subjectName(entry: CaseIdentity): string {
  const input = entry.image ?? entry.scene;
  const words = [sizeName(entry), ...labelsOf(entry, "scoring")];
  if (input !== undefined) words.unshift(input);
  return words.join(" ");
}

/** Orders σ from the nearest to the main one, as a ratio. The smaller wins a tie. */
export function byNearness(a: number, b: number): number {
  const distance = (sigma: number): number => Math.abs(Math.log2(sigma / DEFAULTS.mainSigma));
  return distance(a) - distance(b) || a - b;
}
