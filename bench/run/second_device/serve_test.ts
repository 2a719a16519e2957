import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { findFilter } from "../../../filters/catalogue.ts";
import { DESKTOP_GPU } from "../../../gpu/device.ts";
import { DENO } from "../../../host/platform.ts";
import { createImage, grey } from "../../../image/image.ts";
import { range } from "../../../support/numbers.ts";
import { taskFor } from "../batch.ts";
import { SecondDeviceServer } from "./serve.ts";

Deno.test("a pause stops a step between two cases, until it is resumed", async () => {
  const copy = findFilter("copy");
  const settings = { width: 16, height: 16, format: "rgba16float", sigma: 1 };
  const plan = copy.plan({ ...settings, capabilities: DESKTOP_GPU });
  const tasks = range(5).map(() => ({ entry: taskFor(copy, settings).entry, plan }));
  const frame = { image: createImage(settings, (x) => grey(x % 2)), format: settings.format };

  const replies = [];
  const paused = Promise.withResolvers();
  const closed = Promise.withResolvers();
  const server = new SecondDeviceServer(DENO, {
    postMessage({ kind }) {
      replies.push(kind);
      if (replies.length === 1) server.receive({ kind: "pause" });
      if (kind === "paused") paused.resolve();
      if (replies.length > tasks.length || kind === "failed") server.receive({ kind: "close" });
    },
    close: closed.resolve,
  });
  server.receive({
    kind: "measure",
    step: { tasks, frame, budgetMs: Infinity, msPerAccess: 1e-5 },
  });
  await Promise.race([paused.promise, closed.promise]);
  // Long enough for several cases, were the pause ignored.
  await setTimeout(150);
  assert.deepEqual(replies, ["measured", "paused"]);
  server.receive({ kind: "resume" });
  await closed.promise;
  assert.deepEqual(replies.slice(2), Array(4).fill("measured"));
  assert.ok(tasks.every(({ entry }) => entry.status === "ok" && entry.ssim < 0.1));
});
