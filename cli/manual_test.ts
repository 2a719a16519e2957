// The manual's commands are run as they are written, on a tiny suite.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { gaussianReference } from "../bench/reference/gaussian.ts";
import { git } from "../ci/git.ts";
import { writeAtomically } from "../host/files.ts";
import { imageSource } from "../host/images/sources.ts";
import { writeImage } from "../host/images/write.ts";
import { writeJson } from "../host/json.ts";
import { encodePng } from "../image/png.ts";
import { blocks, blurbench, inFolder, PAGES, ROOT, succeeds } from "./testing.ts";

/** Flags that only cut the work short. The config does the rest. */
const QUICKLY: Record<string, string[]> = {
  fit: ["--iterations", "0"],
  paper: ["--budget", "0.001"],
  run: ["--budget", "0.05"],
  recommend: ["--filters", "cascade,mipmap", "--images", "chelsea", "--size", "128x72"],
};

/** A repository with a remote, and every file that the examples speak of. */
async function furnish(folder: string, wantsResults: boolean) {
  const at = (path: string) => join(folder, path);
  const image = await imageSource("chelsea").load({ width: 48, height: 32 });
  for (const path of ["photo.jpg", "map.png", "shots/a.png"]) {
    writeAtomically(at(path), encodePng(image));
  }
  writeImage(at("depth.pfm"), image);
  cpSync(join(ROOT, "ci/templates/example.wgsl"), at("mine.wgsl"));
  cpSync(join(ROOT, "examples/separable.frag"), at("blur.frag"));
  cpSync(join(ROOT, "examples"), at("examples"), { recursive: true });
  writeImage(at("blurred.png"), gaussianReference(image, 2));
  writeJson(
    at("mine.json"),
    JSON.parse(blocks("docs/own_filters.md", "json").find((code) => code.includes("taps"))!),
  );
  const tiny = { images: ["edge"], sigma: [2], size: ["48x32"], artefacts: false };
  writeJson(at("blurbench.json"), { filters: ["copy", "mipmap"], ...tiny });
  for (
    const args of [
      "init -q --bare origin.git",
      "init -q -b main",
      "remote add origin origin.git",
      "add blurbench.json",
      "-c user.name=test -c user.email=test@example.invalid commit -qm start",
    ]
  ) await git(folder, args.split(" "));
  if (!wantsResults) return;
  await succeeds(folder, "run --out laptop");
  cpSync(at("laptop"), at("desktop"), { recursive: true });
}

for (const page of PAGES) {
  const commands = blocks(page, "sh").flatMap((code) => code.replaceAll("\\\n", "").split("\n"))
    .flatMap((line) => /^(?:npx )?blurbench (.*?)(?: +#.*)?$/.exec(line)?.[1] ?? []);
  if (commands.length === 0) continue;
  inFolder(`the commands in ${page} work`, async (folder) => {
    await furnish(folder, commands.join().includes("laptop/"));
    for (const command of commands) {
      const words = command.split(/ +/).map((word) => word.replace(/^'(.*)'$/, "$1"));
      // Stored runs are read as they are.
      const shortcuts = words.includes("--from") ? [] : QUICKLY[words[0]!] ?? [];
      const { code, stderr } = await blurbench(folder, [...words, ...shortcuts]);
      assert.equal(code, 0, `${command}\n${stderr}`);
    }
  });
}
