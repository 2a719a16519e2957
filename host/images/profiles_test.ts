import assert from "node:assert/strict";
import { join } from "node:path";
import sharp from "sharp";
import { tempFolder } from "../../support/testing.ts";
import { differingProfiles } from "./profiles.ts";

Deno.test("profiles differ by their meaning, and a file with none is sRGB", async () => {
  using folder = tempFolder();
  async function saved(name: string, profile?: string) {
    const path = join(folder.path, name);
    const image = sharp({ create: { width: 4, height: 4, channels: 3, background: "teal" } });
    await (profile ? image.withIccProfile(profile) : image).toFile(path);
    return path;
  }
  const plain = await saved("plain.png");
  const wide = await saved("wide.png", "p3");
  assert.match((await differingProfiles(plain, wide))!.join(), /^none .*,".*P3.*"$/);
  assert.equal(await differingProfiles(plain, await saved("srgb.jpg", "srgb")), undefined);
  assert.equal(await differingProfiles(wide, await saved("wide.jpg", "p3")), undefined);
  assert.equal(await differingProfiles(undefined, plain), undefined);
});
