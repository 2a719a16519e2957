import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { noise } from "../gpu/testing.ts";
import { writeAtomically } from "../host/files.ts";
import { readResults } from "../host/stored.ts";
import { encodePng } from "../image/png.ts";
import { range } from "../support/numbers.ts";
import { inFolder, refuses, succeeds } from "./testing.ts";

const png = encodePng(noise({ width: 32, height: 18 }));

inFolder("a config and flags as people type them give the clean ones' results", async (folder) => {
  writeAtomically(join(folder, "мои фото/a, b.PNG"), png);
  const config =
    '\ufeff// mine\r\n{"filters": ["MipMap",], "size": ["32×18"], "artefacts": false,}';
  writeAtomically(join(folder, "typed.json"), Buffer.from(config, "utf16le"));
  const clean = "run --filters mipmap --sigma 2,3 --size 32x18 --no-artefacts --out clean --images";
  await succeeds(folder, [...clean.split(" "), "мои фото/a, b.PNG"]);
  await succeeds(folder, [
    "run",
    "--config",
    "typed.json",
    "--sigma",
    " 2 , 3",
    "--images",
    "мои фото",
  ]);
  const [a, b] = ["clean", "blurbench-out"].map((out) =>
    readResults(join(folder, out, "results.json"))
  );
  assert.equal(a!.quality.length, 2);
  assert.deepEqual(b!.quality, a!.quality);
});

inFolder(
  "bad input and unwritable output get one line and exit 2, and lose nothing",
  async (folder) => {
    const files = {
      "empty.png": "",
      "short.png": png.subarray(0, 200),
      "text.png": "not a picture",
      "typo.json": '{"sigmas": [2]}',
      "blurbench-out/results.json": "earlier",
    };
    for (const [path, data] of Object.entries(files)) writeAtomically(join(folder, path), data);
    for (
      const [args, message] of [
        ["run --images astronaut,empty.png", /"empty.png": the file is empty/],
        ["run --images short.png", /"short.png": the file is cut short/],
        ["apply text.png o.png --filter dual --sigma 2", /"text.png": it is not an image/],
        ["run --config typo.json", /unknown key "sigmas". Did you mean "sigma"\?/],
        ["run --sigma NaN", /"NaN" is not a number/],
        [`run --sigma ${range(1000).map((n) => 1 + n / 10)}`, /the limit is 100000/],
        ["run --out text.png/out", /Cannot write/],
        ["paper --out text.png/out", /Cannot write/],
        ["fit --sigma 4 --passes 2 --taps 4 --out text.png/a.json", /Cannot write/],
        ["gate --base=--upload-pack=x", /not a valid git ref/],
      ] as const
    ) await refuses(folder, args, message);
    assert.equal(Deno.readTextFileSync(join(folder, "blurbench-out/results.json")), "earlier");
  },
);

inFolder("a threshold for a mistyped id is not ignored", async (folder) => {
  await succeeds(
    folder,
    "run --filters dual --images edge --sigma 2 --size 16x16 --no-artefacts --out .",
  );
  writeAtomically(
    join(folder, "blurbench.json"),
    '{"gate": {"filters": {"duel": {"minPsnr": 99}}}}',
  );
  await refuses(folder, "gate --baseline results.json", /"duel". Did you mean "dual"/);
});
