import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const LAYERS = ["support", "image", "gpu", "filters", "fixtures", "bench", "reports", "ci", "cli"];

const imports = new Map(
  globSync(`{${LAYERS}}/**/*.ts`, { cwd: ROOT }).filter((path) =>
    !/(_test|testing)\.ts$/.test(path)
  )
    .map((path) => path.replaceAll("\\", "/")).map((path) => [
      path,
      [...Deno.readTextFileSync(ROOT + path).matchAll(/from "(\.[^"]+\.ts)"/g)]
        .map(([, target]) => posix.join(path, "..", target!)),
    ]),
);

Deno.test("a folder imports only from itself and those before it", () => {
  const layerOf = (path: string) => LAYERS.indexOf(path.split("/")[0]!);
  assert.ok(imports.size > 100);
  for (const [path, targets] of imports) {
    for (const target of targets) {
      assert.ok(layerOf(target) <= layerOf(path), `${path} → ${target}`);
    }
  }
});

Deno.test("no module imports itself by way of others", () => {
  const cleared = new Set<string>();
  function visit(trail: string[]): void {
    for (const target of imports.get(trail.at(-1)!) ?? []) {
      assert.ok(!trail.includes(target), [...trail, target].join(" → "));
      if (!cleared.has(target)) visit([...trail, target]);
    }
    cleared.add(trail.at(-1)!);
  }
  for (const path of imports.keys()) visit([path]);
});

Deno.test("package.json and deno.json agree on versions, and on what the source imports", () => {
  const [npm, deno] = ["package.json", "deno.json"].map((name) =>
    JSON.parse(Deno.readTextFileSync(ROOT + name))
  );
  assert.equal(npm.version, deno.version);
  const used = [...imports.keys()].flatMap((
    path,
  ) => [
    ...Deno.readTextFileSync(ROOT + path).matchAll(
      /(?:^(?:import|}).* from |import\()"([a-z][\w.-]*)"/gm,
    ),
  ]).map(([, name]) => name);
  assert.deepEqual(Object.keys(npm.dependencies), [...new Set(used)].sort());
  for (const [name, version] of Object.entries(npm.dependencies)) {
    assert.equal(deno.imports[name], `npm:${name}@${version}`);
  }
  const pinned = npm.optionalDependencies.deno;
  assert.ok(Deno.readTextFileSync(`${ROOT}ci/setup.sh`).includes(`DENO_VERSION=${pinned}\n`));
  assert.ok(npm.scripts.prepare.includes(`deno@${pinned} `));
});
