import assert from "node:assert/strict";
import { cpSync, globSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gaussianReference } from "../bench/reference/gaussian.ts";
import { git } from "../ci/git.ts";
import { blurbench, inFolder, succeeds } from "../cli/testing.ts";
import { configSchema } from "../config/config.ts";
import { pipelineSchema } from "../filters/pipeline/file.ts";
import { tapFileSchema } from "../filters/tap_file.ts";
import { commandSchema } from "../host/command_filter.ts";
import { statOf, writeAtomically } from "../host/files.ts";
import { imageSource } from "../host/images/sources.ts";
import { writeImage } from "../host/images/write.ts";
import { writeJson } from "../host/json.ts";
import { jsonKind } from "../host/plugins.ts";
import { encodePng } from "../image/png.ts";
import { freshReference, REFERENCE_PATH } from "./reference.ts";

/** The manual's examples are run as they are written, on a tiny suite. */

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PAGES = ["README.md", ...globSync("docs/*.md", { cwd: ROOT })];
const textOf = (page: string) => Deno.readTextFileSync(join(ROOT, page));
const blocks = (page: string, language: string) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map((
    [, code],
  ) => code!);

/** Flags that only cut the work short. The config does the rest. */
const QUICKLY: Record<string, string[]> = {
  fit: ["--iterations", "0"],
  paper: ["--budget", "0.001"],
  run: ["--budget", "0.05"],
  recommend: ["--filters", "cascade,mipmap", "--images", "chelsea"],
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
      const { code, stderr } = await blurbench(folder, [
        ...words,
        ...!words.includes("--from") && QUICKLY[words[0]!] || [],
      ]);
      assert.equal(code, 0, `${command}\n${stderr}`);
    }
  });
}

Deno.test("the TypeScript examples run", async () => {
  const pages = PAGES.filter((page) => blocks(page, "ts").length > 0);
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["test", "--allow-all", "--doc", "mod.ts", ...pages],
    cwd: ROOT,
    env: { NO_COLOR: "1" },
  }).output();
  const said = new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
  assert.ok(success, said);
  assert.match(
    said,
    new RegExp(`ok \\| ${1 + pages.flatMap((page) => blocks(page, "ts")).length} passed`),
  );
});

Deno.test("each JSON example is a valid config or plug-in", () => {
  for (const code of PAGES.flatMap((page) => blocks(page, "json"))) {
    const value = JSON.parse(code);
    const schemas = { taps: tapFileSchema, pipeline: pipelineSchema, command: commandSchema };
    ("id" in value ? schemas[jsonKind(value)] : configSchema).parse(value);
  }
});

Deno.test("every link leads somewhere, and the README lists every page", () => {
  for (const page of PAGES) {
    for (const [, path, anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(statOf(join(ROOT, target)), `${page}: ${path}`);
      const heading = new RegExp(`^#+ \\W*${anchor!.replaceAll("-", "\\W+")}\\W*$`, "im");
      if (anchor) assert.match(textOf(target), heading, `${page}: ${anchor}`);
    }
    if (page !== "README.md") assert.ok(textOf("README.md").includes(`(${page})`), page);
  }
});

Deno.test("the command reference is fresh", () => {
  assert.equal(Deno.readTextFileSync(REFERENCE_PATH), freshReference(), "Run `./task reference`.");
});

Deno.test("every export of the library, and each of its fields, has a doc comment", async () => {
  const args = ["doc", "--lint", "mod.ts"];
  const { stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).output();
  const found = new TextDecoder().decode(stderr);
  // That one is expected, since the parts of a plan are not exported one by one.
  assert.match(found, /private-type-ref/);
  assert.doesNotMatch(found, /missing-/);
});
