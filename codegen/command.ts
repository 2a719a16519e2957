/**
 * Which `blurbench export` writes a filter, if any does.
 *
 * @module
 */
import type { Border } from "../image/border.ts";
import { sigmaName, type Sigmas } from "../image/sigma.ts";

/** The filter whose σ varies by pixel. It is exported only with `--dynamic`. */
export const PROGRESSIVE_FILTER = "cascade-progressive";

/** The borders that the planners of a dynamic export can pad a level for. */
export type DynamicBorder = "mirror" | "clamp";

/** A filter with the settings that it was measured at. */
export interface ExportSettings extends Sigmas {
  /** The filter's id. */
  filter: string;
  /** Its plan at these settings is made of tap passes alone, and has one σ for every pixel. */
  isTapPlan: boolean;
  border?: Border;
  format?: string;
  intermediate?: string;
  /** As `1920x1080`. */
  size?: string;
  shape?: string;
  /** The path of the configuration file that was named. */
  config?: string;
  /** The paths of the plug-ins that were named. */
  plugins?: readonly string[];
  /** Whether the GPU can filter float32 textures. The default is that it can. */
  float32Filterable?: boolean;
}

/** Whether a dynamic export can have this border. */
export function isDynamicBorder(border: Border): border is DynamicBorder {
  return border === "mirror" || border === "clamp";
}

/** The words of the command that exports a filter at these settings, or nothing if none does. */
export function exportWords(settings: ExportSettings): string[] | undefined {
  const { filter, border, intermediate, size, format, shape, config } = settings;
  if (filter === PROGRESSIVE_FILTER) {
    if (border && !isDynamicBorder(border)) return undefined;
    return ["blurbench", "export", "--dynamic", ...flags({ filter, border, out: "blur" })];
  }
  if (!settings.isTapPlan) return undefined;
  const sigma = sigmaName(settings);
  return [
    "blurbench",
    "export",
    ...flags({ filter, sigma, border, intermediate, size, format, shape, config }),
    ...(settings.plugins ?? []).flatMap((plugin) => flags({ plugin })),
    ...settings.float32Filterable === false ? ["--no-float32-filterable"] : [],
    ...flags({ out: "blur.wgsl" }),
  ];
}

/** A flag and its value for each option that has one. */
function flags(options: Record<string, string | undefined>): string[] {
  return Object.entries(options).flatMap(([name, value]) => value ? [`--${name}`, value] : []);
}
