import assert from "node:assert/strict";
import { join } from "node:path";
import type { Rect } from "../../gpu/plan.ts";
import { writeAtomically } from "../../host/files.ts";
import { runProgram } from "../../host/programs.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { assertNear, tempFolder } from "../../support/testing.ts";
import { type Exported, exported, type Planned } from "./testing.ts";

const EXPORTS = [await exported("cascade", "mirror"), await exported("cascade-fine", "clamp")];
/** The bytes of `blur_pass` and `blur_plan`, which hosts are built against. */
const PASS_BYTES = 408;
const PLAN_BYTES = 4 + 10 * PASS_BYTES;
const RECT_BYTES = 16;

const random = seededRandom(3);
const upTo = (most: number) => 1 + Math.floor(most * random());
const REQUESTS = range(200).map((n) => ({
  width: n % 2 ? 1920 : upTo(n % 3 ? 3000 : 9),
  height: upTo(2000),
  sigma: n < 8 ? 0 : 0.3 * 1000 ** random(),
}));

/** Compiles statements against the header, runs them, and gives what they wrote to `out`. */
async function outputOfC({ files }: Exported, statements: string[]): Promise<ArrayBuffer> {
  using folder = tempFolder();
  const run = async (...words: string[]) =>
    assert.equal(await runProgram(words, { cwd: folder.path }), undefined);
  writeAtomically(join(folder.path, "planner.h"), files["planner.h"]!);
  writeAtomically(
    join(folder.path, "main.c"),
    `#include <stdio.h>
    #include "planner.h"
    int main(void) {
      FILE *out = fopen("plans", "wb");
      ${statements.join("\n")}
      return fclose(out);
    }\n`,
  );
  const strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];
  await run("cc", ...strict, "main.c", "-lm", "-o", "main");
  await run(join(folder.path, "main"));
  return Deno.readFileSync(join(folder.path, "plans")).buffer;
}

function assertPlanAt(buffer: ArrayBuffer, start: number, { passes }: Planned): void {
  assert.equal(new Int32Array(buffer, start, 1)[0], passes.length);
  passes.forEach(({ width, height, uniforms }, n) => {
    const at = start + 4 + PASS_BYTES * n;
    assert.deepEqual([...new Int32Array(buffer, at, 2)], [width, height]);
    assert.equal(uniforms.length, 100);
    new Float32Array(buffer, at + 8, 100).forEach((value, index) =>
      assertNear(value, uniforms[index]!, 1e-5)
    );
  });
}

function rectAt(buffer: ArrayBuffer, start: number): Rect {
  const [x, y, width, height] = new Int32Array(buffer, start, 4);
  return { x: x!, y: y!, width: width!, height: height! };
}

Deno.test("blur_make_plan plans what the module does, in the layout that hosts know", async () => {
  for (const each of EXPORTS) {
    const buffer = await outputOfC(each, [
      "blur_plan plan;",
      `if (BLUR_MAX_TAPS != 24 || BLUR_MAX_PASSES != 10) return 1;`,
      `if (BLUR_CLAMPS != ${each.border === "clamp" ? 1 : 0}) return 2;`,
      "if (blur_make_plan(&plan, 0, 1, 1) || blur_make_plan(&plan, 1, 1, NAN)) return 3;",
      ...REQUESTS.map(({ width, height, sigma }) =>
        `if (!blur_make_plan(&plan, ${width}, ${height}, ${sigma})) return 4;
        fwrite(&plan, sizeof plan, 1, out);`
      ),
    ]);
    assert.equal(buffer.byteLength, PLAN_BYTES * REQUESTS.length);
    REQUESTS.forEach((request, n) => assertPlanAt(buffer, PLAN_BYTES * n, each.plan(request)));
  }
});

Deno.test("blur_make_region_plan gives the module's rectangles, and refuses bad ones", async () => {
  const requests = REQUESTS.map((request, n) => {
    const width = upTo(request.width);
    const height = upTo(request.height);
    const x = upTo(request.width - width + 1) - 1;
    const y = upTo(request.height - height + 1) - 1;
    return {
      ...request,
      region: { x, y, width, height },
      float32Levels: (n & 1) > 0,
      float32Target: (n & 2) > 0,
      separateTarget: (n & 4) > 0,
    };
  });
  const bad = ["-1, 0, 5, 5", "0, 0, 0, 5", "6, 0, 5, 5", "0, 6, 5, 5", "2147483647, 0, 5, 5"];
  for (const each of EXPORTS) {
    const buffer = await outputOfC(each, [
      "blur_region_plan plan;",
      ...bad.map((rect) =>
        `if (blur_make_region_plan(&plan, 10, 10, 2, &(blur_rect){${rect}}, 0)) return 1;`
      ),
      ...requests.map(({ width, height, sigma, region, ...options }) => {
        const flags = [
          options.float32Levels ? "BLUR_FLOAT32_LEVELS" : 0,
          options.float32Target ? "BLUR_FLOAT32_TARGET" : 0,
          options.separateTarget ? "BLUR_SEPARATE_TARGET" : 0,
        ].join(" | ");
        const rect = `&(blur_rect){${Object.values(region)}}`;
        return `blur_make_region_plan(&plan, ${width}, ${height}, ${sigma}, ${rect}, ${flags});
          fwrite(&plan, sizeof plan, 1, out);`;
      }),
    ]);
    requests.forEach((request, n) => {
      const planned = each.plan(request);
      const start = (PLAN_BYTES + 11 * RECT_BYTES) * n;
      const rect = (index: number) => rectAt(buffer, start + PLAN_BYTES + RECT_BYTES * index);
      assertPlanAt(buffer, start, planned);
      planned.passes.forEach(({ scissor }, index) => assert.deepEqual(rect(index), scissor));
      assert.deepEqual(rect(10), planned.padded);
    });
  }
});
