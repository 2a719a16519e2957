import { extname, sep } from "node:path";
import { Command } from "commander";
import example from "../../ci/templates/example.wgsl" with { type: "text" };
import workflow from "../../ci/templates/workflow.yml" with { type: "text" };
import { CONFIG_FILE } from "../../config/config.ts";
import { firstPipeline } from "../../config/first_pipeline.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { writeAtomically } from "../../host/files.ts";
import { jsonText } from "../../host/json.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { oneLine } from "../output/terminal.ts";

const WORKFLOW = ".github/workflows/blurbench.yml";
const FILES = {
  [CONFIG_FILE]: `{
  "schemaVersion": 1,
  "plugins": ["blurs/example.wgsl"],
  "filters": ["example", "gaussian-separable"],
  "images": ["astronaut", "chelsea"],
  "sigma": [2, 4],
  "size": ["512x512"],
  "gate": { "filters": { "example": { "minPsnr": 35 } } }
}
`,
  "blurs/example.wgsl": example,
  [WORKFLOW]: workflow,
};

/** A link counts even if it leads nowhere: writing would replace it. */
function isTaken(path: string): boolean {
  try {
    return Boolean(Deno.lstatSync(path));
  } catch {
    return false;
  }
}

/** `blurbench init`. */
export const initCommand: Command = new Command("init")
  .description("write a config, an example filter and a GitHub workflow, overwriting nothing")
  .argument(
    "[shader]",
    "write a pipeline file for this GLSL or WGSL shader, in place of the example",
  )
  .action(async (shader?: string) => {
    for (
      const [path, text] of Object.entries(shader === undefined ? FILES : await filesFor(shader))
    ) {
      const taken = isTaken(path);
      if (!taken) writeAtomically(path, text);
      console.log(oneLine(taken ? `Kept ${path}, which already exists` : `Wrote ${path}`));
    }
    console.log(
      "\nNext: `blurbench run`. Once these are committed, `blurbench gate --base HEAD` checks your" +
        " edits.\nAdd blurbench-out/ to .gitignore.",
    );
  });

async function filesFor(shader: string): Promise<Record<string, string>> {
  const { file, unknown } = await firstPipeline(shader);
  const path = `${shader.slice(0, shader.length - extname(shader).length)}.json`.replaceAll(
    sep,
    "/",
  );
  if (CATALOGUE.some(({ id }) => id === file.id.toLowerCase())) file.id = `my-${file.id}`;
  const config = {
    schemaVersion: 1,
    plugins: [path],
    filters: [file.id, "gaussian-separable", "cascade"],
    images: DEFAULTS.gate.images,
    sigma: [2, 4],
    size: ["512x512"],
  };
  const unset = unknown.length > 0
    ? ` It has 1 for ${unknown.join(", ")}: put in what your engine does.`
    : "";
  const listed = isTaken(CONFIG_FILE) ? ` Add it to "plugins" in ${CONFIG_FILE}.` : "";
  console.log(
    oneLine(`${path} is a guess from the names of the uniforms, so read it.${unset}${listed}`),
  );
  return { [path]: jsonText(file), [CONFIG_FILE]: jsonText(config), [WORKFLOW]: workflow };
}
