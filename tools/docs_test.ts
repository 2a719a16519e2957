import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { blocks, PAGES, ROOT, textOf } from "../cli/testing.ts";
import { configSchema } from "../config/config.ts";
import { pipelineSchema } from "../plugins/pipeline/file.ts";
import { tapFileSchema } from "../plugins/tap_file.ts";
import { commandSchema } from "../host/command_filter.ts";
import { statOf } from "../host/files.ts";
import { jsonKind } from "../host/plugins.ts";
import { freshReference, REFERENCE_PATH } from "./reference.ts";

Deno.test("the TypeScript examples run", async () => {
  // Those of the library's page are files that import one another. `try_installs.sh` runs them.
  const pages = PAGES.filter((page) =>
    blocks(page, "ts").length > 0 && !page.endsWith("library.md")
  );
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
