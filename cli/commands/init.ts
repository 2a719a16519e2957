import { Command } from "commander";
import example from "../../ci/templates/example.wgsl" with { type: "text" };
import workflow from "../../ci/templates/workflow.yml" with { type: "text" };
import { CONFIG_FILE } from "../../config/config.ts";
import { writeAtomically } from "../../host/files.ts";
import { jsonText } from "../../host/json.ts";
import { DENO } from "../../host/platform.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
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
    "[shaders...]",
    "in place of the example, try ways to run these shaders, and write the best as a pipeline file",
  )
  .action(async (shaders: string[]) => {
    const files = shaders.length === 0 ? EXAMPLE_FILES : await filesFor(shaders);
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

function printList(heading: string, sentences: readonly string[]): void {
  if (sentences.length === 0) return;
  console.log([heading, ...sentences.map((sentence) => `  ${oneLine(sentence)}`), ""].join("\n"));
}

/**
 * A pipeline file for a user's shaders, with a config and a workflow. It prints what was found. If
 * the shaders do not run, it writes the pipeline file alone, and throws.
 */
async function filesFor(shaders: readonly string[]): Promise<Record<string, string>> {
  const { firstPipeline } = await import("../../config/init/first_pipeline.ts");
  const { path, file, sigmas, findings, doubts, error } = await firstPipeline(shaders, DENO);
  printList("Found by running it", findings);
  printList("Not sure", doubts);
  if (error) {
    writeUnlessTaken(path, jsonText(file));
    throw new InputError(
      `${path} does not run yet: ${error.message.replace(/[^.?]$/, "$&.")} ` +
        "Edit it, or delete it and run init again once that is put right.",
    );
  }
  if (isTaken(path)) console.log(oneLine(`To get this pipeline file, move ${path} away.`));
  if (isTaken(CONFIG_FILE)) {
    console.log(
      oneLine(`Add ${path} to "plugins" in ${CONFIG_FILE}, and try σ ${sigmas.join(" and ")}.`),
    );
  }
  const config = {
    schemaVersion: 1,
    plugins: [path],
    filters: [file.id, "gaussian-separable", "cascade"],
    images: DEFAULTS.gate.images,
    sigma: sigmas,
    size: ["512x512"],
  };
  return { [path]: jsonText(file), [CONFIG_FILE]: jsonText(config), [WORKFLOW]: workflow };
}
