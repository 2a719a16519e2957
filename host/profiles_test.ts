import assert from "node:assert/strict";
import { join } from "node:path";
import { writeJson } from "./json.ts";
import { loadProfile, loadProfiles } from "./profiles.ts";

Deno.test("an unknown profile lists the built-in ones, and none asks for none", () => {
  assert.throws(() => loadProfile("gtx-1800"), /Did you mean "gtx-1080".*m4-max/);
  assert.deepEqual(loadProfiles(["none"]), []);
});

Deno.test("a profile file is checked, and cannot take the name of another profile", () => {
  const folder = Deno.makeTempDirSync();
  const path = join(folder, "mine.json");
  const builtIn = loadProfile("gtx-1080");
  try {
    writeJson(path, builtIn);
    assert.deepEqual(loadProfiles(["gtx-1080", path]), [builtIn]);
    writeJson(path, { ...builtIn, source: "another" });
    assert.throws(() => loadProfiles(["gtx-1080", path]), /both named "gtx-1080"/);
    writeJson(path, { ...builtIn, rates: { ...builtIn.rates, gigabytesPerSecond: 0 } });
    assert.throws(() => loadProfile(path), /not a valid profile: at rates.gigabytesPerSecond/);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
