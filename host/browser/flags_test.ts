import assert from "node:assert/strict";
import { browserArgsOf, flagSetsFor } from "./flags.ts";

Deno.test("the variable's flags are split at spaces outside quotes, and come before those given", () => {
  assert.deepEqual(
    browserArgsOf(["--c=x y"], ` --a\t--log-file="my logs/it's" '--b=1 2' `),
    ["--a", "--log-file=my logs/it's", "--b=1 2", "--c=x y"],
  );
  assert.deepEqual(browserArgsOf([], ""), []);
});

Deno.test("a word that is no flag, or an open quote, is refused by where it came from", () => {
  assert.throws(() => browserArgsOf([], "--use-angle gl"), /BROWSER_ARGS has "gl", which is no/);
  assert.throws(() => browserArgsOf([""], ""), /--browser-arg has "", which is no flag/);
  assert.throws(() => browserArgsOf([], `--a="b`), /quote that is not closed/);
});

Deno.test("Vulkan is tried first, and the user's flags win without dropping its features", () => {
  const mine = ["--use-angle=gl", "--enable-features=Mine"];
  const [vulkan, plain] = flagSetsFor(mine, true);
  const starting = (args: string[], start: string) => args.filter((arg) => arg.startsWith(start));
  assert.deepEqual(starting(vulkan!, "--use-angle"), ["--use-angle=vulkan", "--use-angle=gl"]);
  assert.deepEqual(starting(vulkan!, "--enable-features"), [
    "--enable-features=Vulkan,VulkanFromANGLE,Mine",
  ]);
  assert.deepEqual(plain!.slice(-2), mine);
  assert.doesNotMatch(plain!.join(" "), /vulkan/i);
  assert.deepEqual(flagSetsFor(mine, false), [plain]);
});
