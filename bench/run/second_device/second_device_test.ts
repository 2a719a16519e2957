import assert from "node:assert/strict";
import { selectFilters } from "../../../filters/catalogue.ts";
import { fixtureSource } from "../../../fixtures/standard.ts";
import { WITH_SECOND_DEVICE } from "../../../host/perform.ts";
import { DENO } from "../../../host/platform.ts";
import { range } from "../../../support/numbers.ts";
import { BenchContext } from "../../context.ts";
import { smallSuite } from "../../testing.ts";
import { planRun } from "../run.ts";

// Two filters on 24 images are just enough to share, and compile few shaders.
const images = range(24).map((index) => ({
  ...fixtureSource(index % 2 ? "chelsea" : "shadow"),
  name: `image ${index}`,
}));
const suite = smallSuite(selectFilters(["copy", "mipmap"]), {
  images,
  sigmas: [2],
  sizes: [{ width: 32, height: 16 }],
  artefacts: true,
});

/** A run on what counts as a software adapter with two cores, and what its threads did, in order. */
async function runOn(platform) {
  const events = [];
  const watched = (name, worker) => {
    worker.addEventListener("message", ({ data }) => events.push(data?.kind ?? `${name} answer`));
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (request) => {
      events.push(request.kind ?? `${name} request`);
      post(request);
    };
    return worker;
  };
  using context = await BenchContext.open({
    ...platform,
    threads: 2,
    startWorker: (module) => watched("scoring", platform.startWorker(module)),
    startSecondDevice: platform.startSecondDevice &&
      (() => watched("device", platform.startSecondDevice())),
  });
  context.gpu.capabilities.software = true;
  const read = context.timer.read.bind(context.timer);
  context.timer.read = async (...args) => {
    events.push("timing");
    const reading = await read(...args);
    events.push("timing");
    return reading;
  };
  const results = await (await planRun(context, suite)).measure();
  const figures = JSON.parse(JSON.stringify([results.quality, results.artefacts]));
  return { figures, events };
}

const onOneDevice = await runOn(DENO);

Deno.test("a second device gives the same figures, and no thread works during a timing", async () => {
  const { figures, events } = await runOn(WITH_SECOND_DEVICE);
  assert.deepEqual(figures, onOneDevice.figures);
  assert.ok(figures.flat().every(({ status }) => status === "ok"));
  assert.ok(events.includes("measured"));

  const first = events.indexOf("timing");
  const last = events.lastIndexOf("timing");
  assert.deepEqual([events[first - 1], events[last + 1]], ["paused", "resume"]);
  assert.deepEqual(new Set(events.slice(first, last)), new Set(["timing"]));
  const countBefore = (name) => events.slice(0, first).filter((event) => event === name).length;
  assert.equal(countBefore("scoring answer"), countBefore("scoring request"));
});

Deno.test("the cases of a second device that fails are measured on the first", async () => {
  const broken = new URL("data:text/javascript,throw new Error('no device')");
  const { figures } = await runOn({ ...DENO, startSecondDevice: () => DENO.startWorker(broken) });
  assert.deepEqual(figures, onOneDevice.figures);
});
