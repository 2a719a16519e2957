import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CORE = [
  "support",
  "image",
  "gpu",
  "filters",
  "plugins",
  "fitter",
  "codegen",
  "fixtures",
  "bench",
  "reports",
  "web",
];
const LAYERS = [...CORE, "host", "config", "ci", "cli", "library"];

/** Packages that only a clone needs: the npm package's build copies what it uses of them. */
const COPIED_BY_BUILD = ["@babylonjs/core"];
const RELATIVE_IMPORT = /from "(\.[^"]+\.ts)"/g;
const PACKAGE_IMPORT =
  /(?:^(?:import|}).* from |import\()"([a-z][\w.-]*|@[\w-]+\/[\w.-]+)(?:\/[\w./-]+)?"/gm;

function specifiersIn(path: string, pattern: RegExp): string[] {
  return [...Deno.readTextFileSync(ROOT + path).matchAll(pattern)].map((match) => match[1]!);
}

const sources = globSync(`{${LAYERS}}/**/*.ts`, { cwd: ROOT })
  .filter((path) => !/(_test|_bench|testing)\.ts$/.test(path))
  .map((path) => path.replaceAll("\\", "/"));
/** The modules that each source file imports, by path. */
const imports = new Map(sources.map((path) => {
  const targets = specifiersIn(path, RELATIVE_IMPORT);
  return [path, targets.map((target) => posix.join(path, "..", target))];
}));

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
  const npm = JSON.parse(Deno.readTextFileSync(`${ROOT}package.json`));
  const deno = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  assert.equal(npm.version, deno.version);
  const used = new Set(sources.flatMap((path) => specifiersIn(path, PACKAGE_IMPORT)));
  const installed = [...used].filter((name) => !COPIED_BY_BUILD.includes(name));
  assert.deepEqual(Object.keys(npm.dependencies), installed.sort());
  for (const name of COPIED_BY_BUILD) assert.ok(used.has(name) && name in deno.imports, name);
  for (const [name, version] of Object.entries(npm.dependencies)) {
    assert.equal(deno.imports[name], `npm:${name}@${version}`);
  }
  const pinned = npm.optionalDependencies.deno;
  assert.ok(Deno.readTextFileSync(`${ROOT}ci/setup.sh`).includes(`DENO_VERSION=${pinned}\n`));
  assert.ok(npm.scripts.prepare.includes(`deno@${pinned} `));
});

async function browserBundle(contents: string): Promise<string> {
  try {
    const { outputFiles } = await esbuild.build({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      platform: "browser",
      format: "esm",
      minify: true,
      write: false,
      external: [
        "zod",
        "ml-matrix",
        "simple-statistics",
        "fast-png",
        "jsonc-parser",
        "fastest-levenshtein",
        "wgsl_reflect",
        "jsep",
        "fft.js",
      ],
      tsconfigRaw: {},
      logLevel: "silent",
    });
    const { text } = outputFiles[0]!;
    assert.doesNotMatch(text, /\b(Deno|process|Buffer)\.[a-z]|import\("(sharp|node:)/);
    return text;
  } finally {
    await esbuild.stop();
  }
}

Deno.test("the core bundles for a browser, with nothing of Deno, Node or sharp", async () => {
  const core = [...imports.keys()].filter((path) => CORE.includes(path.split("/")[0]!));
  const bundle = await browserBundle(
    core.map((path, n) => `export * as m${n} from "./${path}";`).join("\n"),
  );
  assert.match(bundle, /planRun/);
  for (const intruder of ["host/files.ts", "host/process.ts", "host/images/codecs/raster.ts"]) {
    await assert.rejects(browserBundle(`export * from "./${intruder}";`), intruder);
  }
});

Deno.test("a plug-in in a page can import all that the library exports", async () => {
  const inPage = await import("../web/library.ts");
  assert.deepEqual(Object.keys(inPage), Object.keys(await import("../mod.ts")));
});
