import { Command } from "commander";
import example from "../../ci/templates/example.wgsl" with { type: "text" };
import workflow from "../../ci/templates/workflow.yml" with { type: "text" };
import { CONFIG_FILE } from "../../config/config.ts";
import { writeAtomically } from "../../host/files.ts";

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
  ".github/workflows/blurbench.yml": workflow,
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
  .action(() => {
    for (const [path, text] of Object.entries(FILES)) {
      const taken = isTaken(path);
      if (!taken) writeAtomically(path, text);
      console.log(taken ? `Kept ${path}, which already exists` : `Wrote ${path}`);
    }
    console.log(
      "\nNext: `blurbench run`. Once these are committed, `blurbench gate --base HEAD` checks your" +
        " edits.\nAdd blurbench-out/ to .gitignore.",
    );
  });
