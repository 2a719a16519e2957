/** The models beside the libraries themselves, on WebGL in Chromium. */
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { difference } from "../../bench/metrics/psnr.ts";
import { imageSource } from "../../host/images/sources.ts";
import { bundle } from "../../host/scripts.ts";
import type { Border } from "../../image/border.ts";
import { asUploaded } from "../../image/formats.ts";
import type { Image } from "../../image/image.ts";
import { toBytes } from "../../image/samples.ts";
import { withPage } from "../../reports/testing.ts";
import { blur } from "../testing.ts";

const IMAGE = asUploaded(
  await imageSource("astronaut").load({ width: 203, height: 150 }),
  "rgba8unorm",
);

/** Each is given the image's bytes and one setting, and gives the blurred bytes, top row first. */
const ORIGINALS = {
  threejs: `import * as THREE from "three/webgpu";
    import { texture } from "three/tsl";
    import { gaussianBlur } from "three/examples/jsm/tsl/display/GaussianBlurNode.js";
    globalThis.blur = async (bytes, width, height, parameter) => {
      const renderer = new THREE.WebGPURenderer({ forceWebGL: true });
      await renderer.init();
      const source = Object.assign(new THREE.DataTexture(new Uint8Array(bytes), width, height), { needsUpdate: true, minFilter: THREE.LinearFilter, magFilter: THREE.LinearFilter });
      const material = Object.assign(new THREE.NodeMaterial(), { fragmentNode: gaussianBlur(texture(source), null, parameter) });
      const target = new THREE.RenderTarget(width, height);
      renderer.setRenderTarget(target);
      new THREE.QuadMesh(material).render(renderer);
      const rows = [...await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height)];
      return rows.map((_, at) => rows[(height - 1 - Math.floor(at / 4 / width)) * 4 * width + at % (4 * width)]);
    };`,
  pixi:
    `import { autoDetectRenderer, BlurFilter, Container, RenderTexture, Sprite, Texture } from "pixi.js";
    globalThis.blur = async (bytes, width, height, strength, border) => {
      const renderer = await autoDetectRenderer({ preference: "webgl", width, height });
      const sprite = new Sprite(Texture.from(await createImageBitmap(new ImageData(new Uint8ClampedArray(bytes), width))));
      sprite.filters = [Object.assign(new BlurFilter({ strength, clipToViewport: false }), { repeatEdgePixels: border === "clamp" })];
      const [container, target] = [new Container({ children: [sprite] }), RenderTexture.create({ width, height })];
      renderer.render({ container, target });
      return [...renderer.extract.pixels(target).pixels];
    };`,
  skia: `globalThis.blur = async (bytes, width, height, sigma, border) => {
      const kit = globalThis.kit ??= await CanvasKitInit({ locateFile: () => wasmUrl });
      const surface = kit.MakeWebGLCanvasSurface(Object.assign(document.createElement("canvas"), { width, height }));
      if (!surface.reportBackendTypeIsGPU()) throw new Error("Skia is not on WebGL");
      const info = { width, height, colorType: kit.ColorType.RGBA_8888, alphaType: kit.AlphaType.Premul, colorSpace: kit.ColorSpace.SRGB };
      const paint = new kit.Paint();
      paint.setImageFilter(kit.ImageFilter.MakeBlur(sigma, sigma, kit.TileMode[{ clamp: "Clamp", mirror: "Mirror", transparent: "Decal" }[border]], null));
      surface.getCanvas().clear(kit.TRANSPARENT);
      surface.getCanvas().drawImage(kit.MakeImage(info, new Uint8Array(bytes), 4 * width), 0, 0, paint);
      return [...surface.getCanvas().readPixels(0, 0, info)];
    };`,
};

/** A script that defines `CanvasKitInit` and `wasmUrl`. */
async function canvasKit(): Promise<string> {
  await import("canvaskit-wasm");
  const urlOf = (name: string) => new URL(name, import.meta.resolve("canvaskit-wasm"));
  const script = Deno.readTextFileSync(urlOf("canvaskit.js"));
  const wasm = Deno.readFileSync(urlOf("canvaskit.wasm")).toBase64();
  return `${script}; Object.assign(globalThis, { CanvasKitInit,
    wasmUrl: URL.createObjectURL(new Blob([Uint8Array.fromBase64("${wasm}")], { type: "application/wasm" })) }); 0`;
}

/** Blurs the image with the page's library. Bytes travel as base64, since Playwright is slow with arrays. */
async function blurInPage(page: Page, parameter: number, border: Border): Promise<Image> {
  const bytes = `Uint8Array.fromBase64("${new Uint8Array(toBytes(IMAGE)).toBase64()}")`;
  const blurred: string = await page.evaluate(
    `blur(${bytes}, ${IMAGE.width}, ${IMAGE.height}, ${parameter}, "${border}")
      .then((levels) => Uint8Array.from(levels).toBase64())`,
  );
  return {
    ...IMAGE,
    data: Float32Array.from(Uint8Array.fromBase64(blurred), (level) => level / 255),
  };
}

const CASES: Record<keyof typeof ORIGINALS, [number, Border][]> = {
  threejs: [[2, "clamp"], [9.5, "clamp"]],
  pixi: [[8, "transparent"], [5.5, "clamp"]],
  skia: [[3, "clamp"], [7, "clamp"], [20, "clamp"], [13, "mirror"], [17, "transparent"]],
};

for (const [id, cases] of Object.entries(CASES)) {
  Deno.test(`${id} gives the image of the library itself, to 45 dB`, async () => {
    // Resolving alone does not make Deno install a package.
    await Promise.all([import("three/tsl"), import("pixi.js")]);
    const scripts = [
      id === "skia" ? await canvasKit() : "",
      await bundle(ORIGINALS[id as keyof typeof ORIGINALS]),
    ];
    await withPage("<title>Original</title>", async (page) => {
      for (const script of scripts) await page.evaluate(script);
      for (const [parameter, border] of cases) {
        const original = await blurInPage(page, parameter, border);
        const ours = await blur(id, IMAGE, { parameter, border, format: "rgba8unorm" });
        const { psnr } = difference(ours, original);
        assert.ok(psnr >= 45, `${parameter}, ${border}: ${psnr} dB`);
      }
    });
  });
}
