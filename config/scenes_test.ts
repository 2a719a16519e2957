import assert from "node:assert/strict";
import { join } from "node:path";
import { frameOf, runSettingsOf } from "../bench/run/suite.ts";
import { modeFor, sceneSetups } from "../bench/run/suite_scenes.ts";
import { CATALOGUE, findFilter } from "../filters/catalogue.ts";
import { writeImage } from "../host/images/write.ts";
import { createImage, grey } from "../image/image.ts";
import { tempFolder } from "../support/testing.ts";
import { type Config, readConfig } from "./config.ts";
import { suiteOf } from "./suite.ts";

const SIZE = { width: 6, height: 4 };

async function setupsOf(settings: Config) {
  const { scenes, sizes } = await suiteOf(settings, CATALOGUE);
  return sceneSetups(scenes!, sizes);
}

Deno.test("the toolbar has its own σ and mode, and named scenes are all timed", async () => {
  const brief = async (settings: Config) =>
    (await setupsOf(settings)).map(({ name, sigmas, mode, isTimed }) =>
      `${name} ${sigmas} ${mode} ${isTimed}`
    );
  assert.deepEqual(await brief({}), [
    "depth-of-field 6 spread true",
    "ramp 6 spread false",
    "step 6 spread false",
    "small-object 6 spread false",
    "toolbar 32 gather true",
  ]);
  assert.deepEqual(await brief({ scenes: ["toolbar", "step"], sceneSigma: 3 }), [
    "toolbar 3 gather true",
    "step 3 spread true",
  ]);
});

Deno.test("--varying outranks a plug-in's mode, which outranks the scene's", async () => {
  const [step] = await setupsOf({ scenes: ["step"] });
  const builtIn = { ...findFilter("gather-mipmap"), varying: "gather" as const };
  const plugin = { ...builtIn, plugin: { kind: "pipeline", path: "mine.json" } };
  assert.deepEqual(
    [modeFor(builtIn, step!), modeFor(plugin, step!), modeFor(plugin, step!, "spread")],
    ["spread", "gather", "spread"],
  );
});

Deno.test("a config's own map is read beside it, with white as the scene's σ, and survives JSON", async () => {
  using folder = tempFolder();
  const map = join(folder.path, "fade.png");
  const config = join(folder.path, "blurbench.json");
  writeImage(map, createImage(SIZE, (x) => grey(x / 5)));
  Deno.writeTextFileSync(config, JSON.stringify({ scenes: ["fade.png"], sceneSigma: 10 }));
  const suite = await suiteOf(readConfig(config), CATALOGUE);
  const [name] = suite.scenes!.names;
  assert.match(name!, /^fade\.png#\w{8}$/);
  assert.equal(Deno.realPathSync(runSettingsOf(suite).scenes[0]!), Deno.realPathSync(map));

  const inPage = { ...suite, scenes: JSON.parse(JSON.stringify(suite.scenes)) };
  const entry = { ...SIZE, sigma: 10, format: suite.format, varying: true, scene: name } as const;
  const { blurMap } = await frameOf(inPage, entry);
  assert.deepEqual(
    [...blurMap!.slice(0, 6)].map((sigma) => sigma.toFixed(4)),
    [0, 2, 4, 6, 8, 10].map((sigma) => sigma.toFixed(4)),
  );

  const [overCoffee] = await setupsOf({ scenes: [map], images: ["coffee"] });
  writeImage(map, createImage(SIZE, (x) => grey(1 - x / 5)));
  const [edited] = await setupsOf({ scenes: [map] });
  assert.equal(new Set([name, overCoffee!.name, edited!.name]).size, 3);
});

Deno.test("a map that is black, or not its image's size, is refused", async () => {
  using folder = tempFolder();
  const map = join(folder.path, "map.png");
  const photo = join(folder.path, "photo.png");
  writeImage(map, createImage(SIZE, () => grey(0)));
  writeImage(photo, createImage({ width: 8, height: 4 }, () => grey(0.5)));
  await assert.rejects(setupsOf({ scenes: [map] }), /black all over/);
  await assert.rejects(
    setupsOf({ scenes: [map], images: [photo] }),
    /is 6x4, but the image is 8x4/,
  );
});
