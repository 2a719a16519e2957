/**
 * What the tests of SPIR-V, HLSL and `.spv` files share.
 *
 * @module
 */
import { join } from "node:path";
import { blurOn, planCase } from "../../../bench/run/blur.ts";
import type { Filter } from "../../../filters/filter.ts";
import { countWork } from "../../../gpu/counting/count.ts";
import { INPUT, OUTPUT } from "../../../gpu/plan.ts";
import { assertSame, evaluateTaps, gpu, noise, TAP_TOLERANCE } from "../../../gpu/testing.ts";
import { Workspace } from "../../../gpu/workspace.ts";
import { tempFolder } from "../../../support/testing.ts";
import { writeAtomically } from "../../files.ts";
import { writeJson } from "../../json.ts";
import { loadPlugin } from "../../plugins.ts";

const SIZE = { width: 16, height: 8 };
const IMAGE = noise(SIZE);
const SETTINGS = { sigma: 1, format: "rgba32float" } as const;

/** A filter reads its files again for each format, so they stay until the tests end. */
const folders: Disposable[] = [];
Deno.test.afterAll(() => {
  for (const folder of folders) folder[Symbol.dispose]();
});

/** The filter of one pass, whose shader is the first of some files. */
export async function loadPass(
  files: Record<string, string | Uint8Array>,
  pass: object = {},
): Promise<Filter> {
  const folder = tempFolder();
  folders.push(folder);
  for (const [name, data] of Object.entries(files)) writeAtomically(join(folder.path, name), data);
  const path = join(folder.path, "mine.json");
  writeJson(path, {
    id: "mine",
    border: "clamp",
    passes: [{ shader: Object.keys(files)[0], ...pass }],
  });
  return (await loadPlugin(path))[0]!;
}

/** Asserts that a filter gives each pixel of a 16×8 image the one that is right 2 and down 1. */
export async function assertShifts(filter: Filter): Promise<void> {
  const taps = [{ source: INPUT, dx: 2, dy: 1, weight: 1 }];
  const passes = [{ kind: "taps" as const, label: "", target: OUTPUT, taps }];
  const expected = evaluateTaps(
    { ...SIZE, format: SETTINGS.format, border: "clamp", passes },
    IMAGE,
  );
  assertSame(await blurOn(gpu, filter, { image: IMAGE }, SETTINGS), expected, TAP_TOLERANCE);
}

/** The work that a filter does on that image. */
export async function workOf(filter: Filter): ReturnType<typeof countWork> {
  using workspace = await Workspace.open(gpu, { image: IMAGE, format: SETTINGS.format });
  return await countWork(workspace, planCase(gpu, filter, { ...IMAGE, ...SETTINGS }));
}
