import { basename, join } from "node:path";
import { Command } from "commander";
import { scorePair } from "../../bench/score/score.ts";
import { parseBorder, parseSigmas } from "../../config/values.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { differingProfiles } from "../../host/images/profiles.ts";
import { imageSource } from "../../host/images/sources.ts";
import { writeJson } from "../../host/json.ts";
import { DENO } from "../../host/platform.ts";
import { type Border, BORDERS } from "../../image/border.ts";
import { type Sigma, sigmasOf } from "../../image/sigma.ts";
import { renderPage } from "../../reports/page/page.ts";
import { profileWarning, scoreFacts, scorePage, scoreWarnings } from "../../reports/score/page.ts";
import { oneLine, table } from "../output/terminal.ts";

interface ScoreFlags {
  sigma?: Sigma;
  border?: Border;
  linear?: boolean;
  json?: boolean;
  out?: string;
}

/** `blurbench score`. */
export const scoreCommand: Command = new Command("score")
  .description("find and score the blur between two images, whatever made it, with no GPU")
  .argument("<input>", "an image file or a standard image")
  .argument("<blurred>", "the same image, blurred")
  .option("--sigma <s>", "the σ to score against, or 16x4 (default: found)", parseSigmas)
  .option("--border <name>", `${BORDERS.join(", ")} (default: found)`, parseBorder)
  .option("--linear", "it decoded sRGB before blurring (default: found)")
  .option("--no-linear", "it blurred the stored values")
  .option("--json", "print one JSON object")
  .option("--out <dir>", "also write score.json, and index.html with the difference")
  .action(scoreImages);

function warn(warning: string): void {
  console.error(`Warning: ${oneLine(warning)}`);
}

async function scoreImages(
  inputName: string,
  blurredName: string,
  flags: ScoreFlags,
): Promise<void> {
  const { sigma, border, linear, out } = flags;
  const paths = out === undefined
    ? undefined
    : { json: join(out, "score.json"), page: join(out, "index.html") };
  if (paths) {
    requireWritable(paths.json);
    requireWritable(paths.page);
  }
  const inputSource = imageSource(inputName);
  const blurredSource = imageSource(blurredName);
  const input = await inputSource.load();
  const blurred = await blurredSource.load();
  const profiles = await differingProfiles(inputSource.file, blurredSource.file);
  // Before the fit, since it may be why the pair is refused.
  if (profiles) warn(profileWarning(profiles));
  const sigmas = sigma === undefined ? {} : sigmasOf(sigma);
  const scored = scorePair(input, blurred, { ...sigmas, border, linear });
  const fitWarnings = scoreWarnings(scored.score);
  fitWarnings.forEach(warn);
  const warnings = profiles ? [profileWarning(profiles), ...fitWarnings] : fitWarnings;
  const result = { ...scored.score, warnings };

  const title = basename(blurredName);
  const rows = Object.entries(scoreFacts(scored.score)).map((cells) => ({ cells }));
  console.log(flags.json ? JSON.stringify(result, null, 2) : table([title, ""], "ll", rows));
  if (!paths) return;
  writeJson(paths.json, result);
  writeAtomically(
    paths.page,
    await renderPage(DENO, await scorePage(DENO, title, scored, warnings)),
  );
  console.error(`Wrote ${paths.json} and ${paths.page}`);
}
