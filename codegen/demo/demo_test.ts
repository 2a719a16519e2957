import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { encode } from "fast-png";
import type { Page } from "playwright-core";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import type { Image } from "../../image/image.ts";
import { assertAccessible, withPage } from "../../reports/testing.ts";
import { dynamicExport } from "../dynamic/export.ts";

const DEMO = dynamicExport("cascade", "mirror")["demo.html"]!;
const PHONE = { viewport: { width: 360, height: 640 } };

/** The canvas's pixels, from the top. */
async function shown(page: Page): Promise<Image> {
  const { bytes, ...size } = await page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
    const { width, height } = canvas;
    const context = new OffscreenCanvas(width, height).getContext("2d")!;
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    return { width, height, bytes: Array.from(data, (byte) => String.fromCharCode(byte)).join("") };
  });
  return { ...size, data: Float32Array.from(bytes, (byte) => byte.charCodeAt(0) / 255) };
}

async function shownAt(page: Page, sigma: number): Promise<Image> {
  await page.getByRole("slider").fill(`${sigma}`);
  return await shown(page);
}

function rows({ width, data }: Image, first: number, count: number): Image {
  return { width, height: count, data: data.slice(4 * width * first, 4 * width * (first + count)) };
}

function assertClose(actual: Image, expected: Image, leastDb: number): void {
  const { psnr } = difference(actual, expected);
  assert.ok(psnr > leastDb, `${psnr} dB`);
}

const choose = (page: Page, name: string, mimeType: string, contents: string | Uint8Array) =>
  page.locator("#file").setInputFiles({ name, mimeType, buffer: Buffer.from(contents) });

const blackPng = (width: number, height: number) =>
  encode({ width, height, channels: 1, data: new Uint8Array(width * height) });

Deno.test("the demo blurs by σ 0 to 256, uniformly and progressively, on a phone", async () => {
  await withPage(DEMO, async (page) => {
    const sharp = await shownAt(page, 0);
    const exactAt = (sigma: number) => gaussianReference(sharp, { sigma, border: "mirror" });
    // 8 bits allow 58.9 dB.
    for (const sigma of [256, 4]) assertClose(await shownAt(page, sigma), exactAt(sigma), 50);
    assert.match((await page.locator("output").textContent())!, /σ 4\.0 px at 328×18\d/);

    await page.getByLabel("Progressive").check();
    const ramp = await shown(page);
    assertClose(rows(ramp, 0, 20), rows(exactAt(4), 0, 20), 42);
    assert.deepEqual(rows(ramp, 140, 40), rows(sharp, 140, 40));
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
  }, PHONE);
});

Deno.test("the panel shows the uniform blur, and moves by keyboard and by pointer", async () => {
  await withPage(DEMO, async (page) => {
    const sharp = await shownAt(page, 0);
    const blurred = await shownAt(page, 6);
    async function assertBlurredOnlyUnderPanel() {
      const canvas = (await page.locator("canvas").boundingBox())!;
      const panel = (await page.locator("#panel").boundingBox())!;
      const wrong = (await shown(page)).data.findIndex((value, index) => {
        const x = ((index >> 2) % sharp.width + 0.5) * canvas.width / sharp.width;
        const y = (Math.floor((index >> 2) / sharp.width) + 0.5) * canvas.height / sharp.height;
        const isUnder = Math.abs(canvas.x + x - panel.x - panel.width / 2) < panel.width / 2 &&
          Math.abs(canvas.y + y - panel.y - panel.height / 2) < panel.height / 2;
        return value !== (isUnder ? blurred : sharp).data[index];
      });
      assert.equal(wrong, -1);
      return { ...panel, left: panel.x - canvas.x, top: panel.y - canvas.y };
    }

    await page.getByLabel("Behind a panel").check();
    const first = await assertBlurredOnlyUnderPanel();
    await page.locator("#panel").press("ArrowDown");
    const second = await assertBlurredOnlyUnderPanel();
    assert.ok(second.top > first.top);
    await page.mouse.move(second.x + 100, second.y + 50);
    await page.mouse.down();
    await page.mouse.move(0, 0);
    await page.mouse.up();
    const { left, top } = await assertBlurredOnlyUnderPanel();
    assert.ok(Math.abs(left) < 0.1 && Math.abs(top) < 0.1);
    await assertAccessible(page);
  }, PHONE);
});

Deno.test("the demo plans again for the window's size and its pixel ratio", async () => {
  await withPage(DEMO, async (page) => {
    await page.locator("canvas[width='656']").waitFor();
    await page.setViewportSize({ width: 200, height: 640 });
    await page.locator("canvas[width='336'][height='189']").waitFor();
    const sharp = await shownAt(page, 0);
    const exact = gaussianReference(sharp, { sigma: 5, border: "mirror" });
    assertClose(await shownAt(page, 5), exact, 50);
  }, { ...PHONE, deviceScaleFactor: 2 });
});

Deno.test("the demo says why it cannot use a picture, and keeps the last good one", async () => {
  const svg = (attributes: string) =>
    `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}><circle r="9" fill="red"/></svg>`;
  await withPage(DEMO, async (page) => {
    const alert = page.getByRole("alert");
    await choose(page, "good.svg", "image/svg+xml", svg('viewBox="0 0 30 10"'));
    await page.locator("canvas[height='109']").waitFor();
    const good = await shown(page);
    assert.ok(good.data[0]! > 0.9);
    const cases: [string, string, string | Uint8Array, string][] = [
      ["<b>.txt", "text/plain", "words", "it is not an image"],
      ["cut.png", "image/png", blackPng(9, 9).slice(0, 30), "this browser cannot decode it"],
      ["bad.svg", "image/svg+xml", "<svg", "this browser cannot decode it"],
      ["wide.png", "image/png", blackPng(33_000, 1), "it is 33000×1, and this GPU's textures"],
      ["bare.svg", "image/svg+xml", svg(""), "the SVG has no size"],
    ];
    for (const [name, type, contents, reason] of cases) {
      await choose(page, name, type, contents);
      await alert.getByText(`Cannot use "${name}": ${reason}`).waitFor();
    }
    assert.deepEqual(await shown(page), good);
    await choose(page, "square.png", "image/png", blackPng(1, 1));
    await page.locator("canvas[height='328']").waitFor();
    assert.equal(await page.locator("#problem").textContent(), "");
  }, PHONE);
});

Deno.test("the demo says when WebGL 2 or float targets are missing", async () => {
  const lacks: [string, RegExp][] = [
    ["HTMLCanvasElement.prototype.getContext", /needs WebGL 2/],
    ["WebGL2RenderingContext.prototype.getExtension", /float16 textures/],
  ];
  for (const [method, message] of lacks) {
    await withPage(
      DEMO.replace("<main>", `<script>${method} = () => null;</script><main>`),
      async (page) => {
        assert.match((await page.getByRole("alert").textContent())!, message);
        assert.ok(await page.getByRole("slider").isDisabled());
      },
    );
  }
});
