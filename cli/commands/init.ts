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
const EXAMPLE_FILES = {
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

/** Whether something is at a path. A link that leads nowhere counts: writing would replace it. */
function isTaken(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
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
    const files = shader === undefined ? EXAMPLE_FILES : await filesFor(shader);
    for (const [path, text] of Object.entries(files)) writeUnlessTaken(path, text);
    console.log(
      "\nNext: `blurbench run`. Once these are committed, `blurbench gate --base HEAD` checks your" +
        " edits.\nAdd blurbench-out/ to .gitignore.",
    );
  });

function writeUnlessTaken(path: string, text: string): void {
  if (isTaken(path)) {
    console.log(oneLine(`Kept ${path}, which already exists`));
    return;
  }
  writeAtomically(path, text);
  console.log(oneLine(`Wrote ${path}`));
}

/** A pipeline file for a user's shader, with a config and a workflow. It prints what was guessed. */
async function filesFor(shader: string): Promise<Record<string, string>> {
  const { file, unknown } = await firstPipeline(shader);
  const stem = shader.slice(0, shader.length - extname(shader).length);
  const path = `${stem}.json`.replaceAll(sep, "/");
  if (CATALOGUE.some(({ id }) => id === file.id.toLowerCase())) file.id = `my-${file.id}`;
  const config = {
    schemaVersion: 1,
    plugins: [path],
    filters: [file.id, "gaussian-separable", "cascade"],
    images: DEFAULTS.gate.images,
    sigma: [2, 4],
    size: ["512x512"],
  };
  const notes = [`${path} is a guess from the names of the uniforms, so read it.`];
  if (unknown.length > 0) {
    notes.push(`It has 1 for ${unknown.join(", ")}: put in what your engine does.`);
  }
  if (isTaken(CONFIG_FILE)) notes.push(`Add it to "plugins" in ${CONFIG_FILE}.`);
  console.log(oneLine(notes.join(" ")));
  return { [path]: jsonText(file), [CONFIG_FILE]: jsonText(config), [WORKFLOW]: workflow };
}
