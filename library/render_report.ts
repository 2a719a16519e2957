import { type Pictures, PICTURES_VERSION, picturesSchema } from "../bench/results/pictures.ts";
import { renderPage } from "../reports/page/page.ts";
import { reportPage } from "../reports/run/report.ts";
import { InputError } from "../support/errors.ts";
import { parseStored } from "../support/json.ts";
import { requirePermissions } from "./permissions.ts";
import { GUEST } from "./platform.ts";
import type { Results } from "./results.ts";
import { resultsArgument } from "./stored.ts";

/**
 * The report of a run, as one HTML document that opens offline. `results` come from `measure`, or
 * are the parsed `results.json` of any release. It shows their `pictures`, if they have any.
 *
 * It needs no GPU. To bundle the page's script, it needs `--allow-read`, `--allow-env` and
 * `--allow-run`.
 */
export async function renderReport(results: Results | object): Promise<string> {
  const run = resultsArgument("renderReport", "results", results);
  const pictures = picturesIn(results, run.environment.date);
  requirePermissions("renderReport", [
    { permission: { name: "read" }, purpose: "load the page's script" },
    { permission: { name: "env" }, purpose: "find esbuild" },
    { permission: { name: "run" }, purpose: "bundle with esbuild" },
  ]);
  return await renderPage(GUEST, reportPage(run, pictures));
}

function picturesIn({ pictures }: Partial<Results>, runDate: string): Pictures | undefined {
  if (pictures === undefined) return undefined;
  const stored = { path: "results.pictures", kind: "pictures file", version: PICTURES_VERSION };
  const parsed = parseStored(pictures, picturesSchema, stored);
  if (parsed.date === runDate) return parsed;
  throw new InputError(
    `renderReport(): "results.pictures" are of the run of ${parsed.date}, and the results of ` +
      `${runDate}. Leave them out, or pass that run's own.`,
  );
}
