import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { artefactLines } from "../../../bench/artefacts/labels.ts";
import { DENO } from "../../../host/platform.ts";
import { renderPage } from "../../page/page.ts";
import { assertAccessible, syntheticResults, withPage } from "../../testing.ts";
import { reportPage } from "../report.ts";
import { profileFigure } from "./profile_figure.ts";
import { cardsSection } from "./section.ts";
import { syntheticPictures } from "./testing.ts";

const HOSTILE = "</script><b>";
const families = { baseline: ["dual", "kawase"], custom: [HOSTILE] };
const plain = syntheticResults({ families, sigmas: [2, 8, 32] });
for (const entry of plain.timing) {
  entry.work = { passes: entry.sigma, samplesPerPixel: 12.34, texelsWritten: 3 * 1920 * 1080 };
}

const dotState = (page: Page) =>
  page.locator(".dot img:visible").first().evaluate((image) => image.getAnimations()[0]!.playState);

Deno.test("cards need neither pictures nor artefacts, and give the work at each σ", () => {
  const { source } = cardsSection(plain);
  assert.deepEqual(source.match(/(?<=id="filter-)\d+/g), ["2", "0", "1"], "own filters first");
  const text = source.replace(/<[^>]*>/g, "").replace(/(\s|&nbsp;)+/g, " ");
  assert.match(text, /8 passes, 12\.3 reads and 3 writes a pixel at σ 8, 1920×1080/);
  assert.doesNotMatch(source, /<img|class="play"|none flagged/);
  assert.match(text, /This run measured no artefacts/);
});

Deno.test("a profile is drawn on axes of ±4σ and up to 1.5 times the Gaussian's peak", () => {
  const { source } = profileFigure({ stepPx: 8, response: [0, 1.5, 0], gaussian: [0, 1, 0] }, 4);
  assert.match(source, /class="response"\s+points="32.0,75.0 64.0,0.0 96.0,75.0"/);
  assert.match(source, /class="gaussian"\s+points="32.0,75.0 64.0,25.0 96.0,75.0"/);
});

Deno.test("a card shows the pictures and measures that the menus choose, and its dot can be paused", async () => {
  const common = { family: "custom", width: 64, height: 64, format: "rgba16float" } as const;
  const own = { ...common, filter: HOSTILE, sigma: 2, status: "ok", borderError: 0.15 } as const;
  const clamped = <Case>(cases: Case[]) =>
    cases.map((entry) => ({ ...entry, border: "clamp" as const }));
  const results = {
    ...plain,
    quality: [...clamped(plain.quality), ...plain.quality],
    timing: [...clamped(plain.timing), ...plain.timing],
    artefacts: [...clamped([{ ...own, gain: 1, borderError: 0 }]), own],
  };
  const pictures = syntheticPictures(plain);
  for (const card of pictures.cards!) card.settings = { format: "rgba16float" };
  pictures.cards![1]!.dot = { reason: "too <i>slow" };
  await withPage(await renderPage(DENO, reportPage(results, pictures)), async (page) => {
    const card = page.locator("#filter-2");
    const chooseOnPage = (name: string, value: string) =>
      page.selectOption(`#selectors [name="${name}"]`, value);
    assert.equal(await card.locator("h4").innerText(), `${HOSTILE} Your filter`);
    assert.equal(await page.innerText("#filter-0 h4"), "dual");

    await chooseOnPage("sigma", "8");
    assert.match(await card.innerText(), /Artefacts were not measured for this choice/);
    assert.doesNotMatch(await card.innerText(), /none flagged|Impulse/);
    assert.match(await page.innerText("#filter-0"), /--filter dual --sigma 8 --border clamp /);
    await card.getByRole("button", { name: "σ 2, clamp border" }).press("Enter");
    assert.match(await card.innerText(), /Artefacts at σ 2, clamp border: none flagged/);
    assert.match(await card.innerText(), /No figures were drawn for this choice/);
    await chooseOnPage("border", "mirror");
    assert.match(await card.innerText(), /Artefacts at σ 2, mirror border: Border error/);
    assert.doesNotMatch(await card.innerText(), /none flagged/);
    await chooseOnPage("family", "custom");
    assert.equal(await page.isVisible("#filter-0"), false);
    await chooseOnPage("family", "");

    const { impulse } = pictures.cards![2]!;
    assert.equal(
      await card.locator(".impulse").getAttribute("src"),
      "url" in impulse && impulse.url,
    );
    await card.locator("summary:visible").press("Enter");
    assert.deepEqual(
      (await card.locator("td:visible").allInnerTexts()).map((text) => text.trim()),
      artefactLines(own).map(({ value }) => value),
    );
    assert.match(await page.innerText("#filter-1"), /No moving dot at σ 2: too <i>slow\./);
    assert.ok(await card.evaluate((element) => element.scrollWidth <= element.clientWidth));
    await assertAccessible(page);

    assert.equal(await dotState(page), "running");
    await page.getByRole("button", { name: "Pause the dots" }).press("Enter");
    assert.equal(await dotState(page), "paused");
    const shifts = await card.locator(".dot img").evaluate((image) =>
      [100, 300, 500, 700, 1100].map((timeMs) => {
        image.getAnimations()[0]!.currentTime = timeMs;
        const [strip, frame] = [image, image.parentElement!].map((e) => e.getBoundingClientRect());
        return Math.round(100 * (frame!.x - strip!.x) / frame!.width) / 100;
      })
    );
    assert.deepEqual(shifts, [0, 1, 2, 3, 2]);

    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.reload();
    assert.equal(await dotState(page), "paused");
    await page.getByRole("button", { name: "Play the dots" }).click();
    assert.equal(await dotState(page), "running");
  }, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
});
