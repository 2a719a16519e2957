/**
 * Test helpers for pages: made-up results, and a browser that watches for errors and requests.
 *
 * @module
 */
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import type Axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import type { Results } from "../bench/results/results.ts";
import { findBrowser } from "../host/browser/launch.ts";
import { DENO } from "../host/platform.ts";
import type { Image, Size } from "../image/image.ts";
import { type Page as ReportPage, renderPage } from "./page/page.ts";

/** What {@linkcode syntheticResults} covers. */
export interface SyntheticOptions {
  /** Filter ids by family. */
  families?: Record<string, string[]>;
  images?: string[];
  sigmas?: number[];
}

const FAMILIES = {
  baseline: [
    "copy",
    "gaussian-2d",
    "gaussian-separable",
    "gaussian-rescaled",
    "mipmap",
    "dual",
    "kawase",
    "lowrank",
  ],
  pyramid: ["pyramid-box2", "pyramid-box4", "pyramid-quad", "pyramid-quasi"],
  sparse: ["sparse-5x5", "sparse-7x7", "sparse-4x9"],
  spreading: [
    "direct",
    "rectangle",
    "polynomial2",
    "polynomial3",
    "polynomial4",
    "perimeter",
    "pyramid",
  ].map((name) => `spread-${name}`),
  gathering: ["gather-rectangle", "gather-polynomial2", "gather-perimeter"],
  tensor: ["tensor-grid", "tensor-quadtree", "tensor-polynomial", "tensor-pyramid"],
  cascade: ["cascade", "cascade-fast", "cascade-fine"],
  custom: ["mine", "mine-too", "theirs"],
};

/** Valid results with made-up numbers, the same on every call. Every case is ok. */
export function syntheticResults(options: SyntheticOptions = {}): Results {
  const { families = FAMILIES, images = ["astronaut", "coffee"], sigmas = [2, 8, 32] } = options;
  const filters = Object.entries(families).flatMap(([family, ids]) =>
    ids.map((id) => ({ id, family, summary: `A made-up ${id}.`, ranked: id !== "copy" }))
  );
  const cases = filters.flatMap(({ id, family, ranked }, index) =>
    sigmas.map((sigma) => {
      // Irrational steps scatter the filters over both cost and merit, from 0 to 1.
      const cost = index * 0.618 % 1;
      const merit = index * 0.414 % 1;
      const exact = id === "gaussian-2d" || id === "gaussian-separable";
      return {
        common: { filter: id, family, sigma, format: "rgba16float", status: "ok" } as const,
        median: ranked ? 0.2 * 60 ** cost * (1 + sigma) ** (merit * cost) : 0.1,
        psnr: exact ? 120 + 70 * cost : 32 + 25 * merit + 20 * cost - Math.log2(1 + sigma),
      };
    })
  );
  return {
    schemaVersion: 1,
    environment: {
      adapter: { vendor: "", architecture: "", device: "", description: "Test Adapter" },
      software: true,
      features: ["timestamp-query"],
      timer: "timestamp",
      timerNote: "Made up.",
      deno: "2.0.0",
      os: "linux",
      cpu: "Test CPU",
      blurbench: "0.0.0",
      commit: "0123abc",
      dirty: false,
      date: "2025-01-01T00:00:00.000Z",
    },
    command: ["run"],
    filters,
    quality: cases.flatMap(({ common, psnr }) =>
      images.map((image, index) => ({
        ...common,
        image,
        width: 512,
        height: 512,
        psnr: psnr + index,
        ssim: 1 - 10 ** (-psnr / 14),
        maxError: 10 ** (1 - psnr / 20),
      }))
    ),
    timing: cases.map(({ common, median }) => ({
      ...common,
      width: 1920,
      height: 1080,
      timeMs: { median, low: median * 0.95, high: median * 1.07, samples: [median, median] },
      work: { passes: 4, samplesPerPixel: 12.5 },
    })),
  };
}

/**
 * A run timed at 512×512, in which `slow` is the slowest. The profile `card`, whose error is 10%,
 * predicts it the fastest, with `near` 5% behind. `bounded` has a lower bound, and `odd` nothing.
 */
export function predictedResults(): Results {
  const predicted = {
    copy: { predictedMs: 0.05 },
    slow: { predictedMs: 0.2 },
    near: { predictedMs: 0.21 },
    quick: { predictedMs: 0.9 },
    bounded: { predictedMs: 0.1, lowerBound: "atomics are at their peak rate" },
    odd: { reason: "no rate for buffers" },
  };
  const measuredMs: Record<string, number> = { copy: 1, quick: 2, slow: 90 };
  const run = syntheticResults({ families: { custom: Object.keys(predicted) }, sigmas: [4, 16] });
  const rates = { passMicroseconds: 1, gigabytesPerSecond: 1 };
  return {
    ...run,
    quality: run.quality.map((entry, index) => ({ ...entry, psnr: 62 + index / 4 })),
    timing: run.timing.map((entry) => {
      const median = measuredMs[entry.filter] ?? 30;
      const timeMs = { median, low: median, high: median, samples: [median, median] };
      return { ...entry, width: 512, height: 512, timeMs };
    }),
    profiles: [{
      schemaVersion: 1,
      name: "card",
      source: "Made up.",
      kind: "fitted",
      rates: { ...rates, gigaSamplesPerSecond: {}, gigaPixelsPerSecond: {} },
      exponent: 1,
      covers: { formats: [], work: [] },
      error: { median: 0.1, worst: 0.3 },
    }],
    predictions: run.timing.map(({ filter, family, width, height, sigma, format }) => ({
      filter,
      family,
      profile: "card",
      width,
      height,
      sigma,
      format,
      ...predicted[filter as keyof typeof predicted],
    })),
  };
}

/**
 * A run at σ 4 in which each filter differs from its rivals in more than its method: `rough` is worst
 * in alpha, `clamped` has its own border, and `fine` keeps float32 between passes.
 */
export function unevenResults(): Results {
  const results = syntheticResults({
    families: { test: ["rough", "clamped", "fine"] },
    images: ["photo", "shadow"],
    sigmas: [4],
  });
  const figures = {
    rough: { median: 1, psnr: 45, alphaPsnr: 41, interiorPsnr: 42 },
    clamped: { median: 2, psnr: 53, alphaPsnr: 55, interiorPsnr: 66 },
    fine: { median: 4, psnr: 70, alphaPsnr: 75, interiorPsnr: 71 },
  };
  const figuresOf = (filter: string) => figures[filter as keyof typeof figures];
  for (const entry of results.quality) {
    const { psnr, alphaPsnr, interiorPsnr } = figuresOf(entry.filter);
    const scores = entry.image === "photo"
      ? { psnr, ceilingPsnr: 78 }
      : { psnr: 200, alphaPsnr, ceilingPsnr: 86 };
    Object.assign(entry, scores, { interiorPsnr });
  }
  for (const entry of results.timing) {
    const { median } = figuresOf(entry.filter);
    entry.timeMs = { median, low: median - 0.1, high: median + 0.1, samples: [median, median] };
  }
  for (const entry of [...results.quality, ...results.timing]) {
    entry.intermediateFormats = [entry.filter === "fine" ? "rgba32float" : "rgba16float"];
    if (entry.filter === "clamped") Object.assign(entry, { border: "clamp", ownBorder: true });
  }
  return results;
}

const bundles = new Map<string, Promise<string>>();

function bundleOnce(entry: URL): Promise<string> {
  let script = bundles.get(entry.href);
  if (!script) {
    script = DENO.bundle(entry);
    bundles.set(entry.href, script);
  }
  return script;
}

/** A page's HTML, as `renderPage` gives it. Its script is bundled once for the whole test file. */
export function documentOf(page: ReportPage): Promise<string> {
  return renderPage({ ...DENO, bundle: bundleOnce }, page);
}

/**
 * Chromium loads two pages of its own, for the address bar, into every context. Turning them off
 * replaces Playwright's list of disabled features, so those that tests depend on are named again.
 */
const DISABLED_FEATURES = [
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxFullPopup",
  // These upset Playwright's tracking of navigation, input and storage.
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "PaintHolding",
  "ThirdPartyStoragePartitioning",
  // These use the network in the background.
  "AimEnabled",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PreconnectToSearch",
  "Translate",
];

const LAUNCH_ARGS = [
  `--disable-features=${DISABLED_FEATURES.join()}`,
  // Pages are files, so no host needs to resolve, whatever a later Chromium does in the background.
  "--host-resolver-rules=MAP * ~NOTFOUND",
];

/** The browsers of this test file, by launch arguments. Deno loads this module anew for each file. */
const browsers = new Map<string, Promise<Browser>>();

Deno.test.afterAll(async () => {
  for (const launch of await Promise.allSettled(browsers.values())) {
    if (launch.status === "fulfilled") await launch.value.close();
  }
  browsers.clear();
});

/** The test file's Chromium with these launch arguments, which the first call starts. */
function sharedBrowser(args: string[]): Promise<Browser> {
  const key = JSON.stringify(args);
  let browser = browsers.get(key);
  if (!browser) {
    browser = chromium.launch({
      executablePath: findBrowser(),
      args: [...LAUNCH_ARGS, ...args],
    });
    browsers.set(key, browser);
  }
  return browser;
}

/** A list that grows with each error of the page, and each request for anything but `pageUrl`. */
function watchForFaults(page: Page, pageUrl: string): string[] {
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (message.type() === "error") faults.push(message.text());
  });
  page.on("request", (request) => {
    const url = request.url();
    const isPageItself = url.split("?")[0] === pageUrl;
    if (!isPageItself && !url.startsWith("blob:")) faults.push(url);
  });
  return faults;
}

/**
 * Opens a document from a file in Chromium and runs `check` on it. Fails if the page logs an error,
 * throws, or requests anything but itself. The tests of a file share a browser, and each page has a
 * context of its own, so no storage or setting carries over.
 */
export async function withPage(
  document: string,
  check: (page: Page) => Promise<void>,
  { args = [], ...options }: BrowserContextOptions & { args?: string[] } = {},
): Promise<void> {
  const browser = await sharedBrowser(args);
  await using context = await browser.newContext({ offline: true, ...options });
  // A busy machine can take longer than Playwright's 30 s to load a page or compile its shaders.
  context.setDefaultTimeout(120_000);
  const path = await Deno.makeTempFile({ suffix: ".html" });
  try {
    await Deno.writeTextFile(path, document);
    const url = pathToFileURL(path).href;
    const page = await context.newPage();
    const faults = watchForFaults(page, url);
    await page.goto(url);
    assert.deepEqual(faults, []);
    await check(page);
    assert.deepEqual(faults, []);
  } finally {
    await Deno.remove(path);
  }
}

/** Fails if axe-core finds a serious or critical violation in the page as it stands. */
export async function assertAccessible(page: Page): Promise<void> {
  await page.evaluate((await import("axe-core")).default.source);
  const { violations } = await page.evaluate(() =>
    (globalThis as unknown as { axe: typeof Axe }).axe.run({ resultTypes: ["violations"] })
  );
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`)
    ),
    [],
  );
}

/** How many canvases are visible and have more than 1% of their pixels painted. */
export function countDrawnCharts(page: Page, selector = "canvas"): Promise<number> {
  return page.locator(selector).evaluateAll((canvases: HTMLCanvasElement[]) =>
    canvases.filter((canvas) => {
      if (!canvas.checkVisibility()) return false;
      const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
      const painted = data.filter((value, index) => index % 4 === 3 && value > 0).length;
      return painted > 0.01 * canvas.width * canvas.height;
    }).length
  );
}

/** One draw in WebGL 2. Without sources, it reads the pass before it. */
export interface WebGlPass {
  vertex: string;
  fragment: string;
  /** Values by name. Those of an array or a matrix are in one flat list. */
  uniforms?: Record<string, number | number[]>;
  /** The contents of uniform blocks, as they lie in memory, by the block's name. */
  blocks?: Record<string, number[]>;
  /** Where each attribute's corners start: -1 or 0. They end at 1. */
  corners?: Record<string, number>;
  target?: string;
  size?: Size;
  /** Textures by the name of their sampler. */
  sources?: Record<string, string>;
}

/** Runs passes on float textures in Chromium's WebGL 2, with row 0 first, and reads the last. */
export async function runWebGl(
  image: Image,
  passes: WebGlPass[],
  wrap: GPUAddressMode,
): Promise<Image> {
  let result = image;
  await withPage("<title>WebGL</title>", async (page) => {
    result = await runWebGlOn(page, image, passes, wrap);
  });
  return result;
}

/** Does what {@linkcode runWebGl} does, in a page that is already open. */
export async function runWebGlOn(
  page: Page,
  image: Image,
  passes: WebGlPass[],
  wrap: GPUAddressMode,
): Promise<Image> {
  const values = await page.evaluate(drawPasses, { ...image, data: [...image.data], passes, wrap });
  return { ...image, data: Float32Array.from(values) };
}

/** An image, and what to draw on it, as plain data that can be sent to a page. */
interface WebGlRequest extends Size {
  data: number[];
  passes: WebGlPass[];
  wrap: GPUAddressMode;
}

/** Gives the last pass's pixels. Its source is sent to the page, so it holds all that it calls. */
function drawPasses({ width, height, data, passes, wrap }: WebGlRequest): number[] {
  const gl = document.createElement("canvas").getContext("webgl2")!;
  gl.getExtension("EXT_color_buffer_float");
  gl.getExtension("OES_texture_float_linear");
  const wrapMode = {
    "repeat": gl.REPEAT,
    "mirror-repeat": gl.MIRRORED_REPEAT,
    "clamp-to-edge": gl.CLAMP_TO_EDGE,
  }[wrap];

  function createTexture({ width, height }: Size, pixels: Float32Array | null): WebGLTexture {
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, width, height, 0, gl.RGBA, gl.FLOAT, pixels);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wrapMode);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wrapMode);
    return texture;
  }

  function attachShader(program: WebGLProgram, type: GLenum, source: string): void {
    const shader = gl.createShader(type)!;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) {
      throw new Error(gl.getShaderInfoLog(shader)!);
    }
    gl.attachShader(program, shader);
  }

  /** Feeds an attribute, if the program has it, a triangle that covers the square `low` to 1. */
  function bindTriangle(program: WebGLProgram, attribute: string, low: number): void {
    const location = gl.getAttribLocation(program, attribute);
    if (location < 0) return;
    const corners = new Float32Array([low, low, 2 - low, low, low, 2 - low]);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, corners, gl.STATIC_DRAW);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, 2, gl.FLOAT, false, 0, 0);
  }

  /** Sets a uniform, if the program uses it, as the type that the program gives it. */
  function setUniform(program: WebGLProgram, name: string, values: number[]): void {
    const location = gl.getUniformLocation(program, name);
    if (!location) return;
    const [index] = gl.getUniformIndices(program, [name])!;
    const { type } = gl.getActiveUniform(program, index!)!;
    if (type === gl.FLOAT_MAT4) gl.uniformMatrix4fv(location, false, values);
    else if (type === gl.FLOAT_MAT3) gl.uniformMatrix3fv(location, false, values);
    else if (type === gl.INT) gl.uniform1iv(location, values);
    else if (type === gl.FLOAT) gl.uniform1fv(location, values);
    else if (type === gl.FLOAT_VEC2) gl.uniform2fv(location, values);
    else if (type === gl.FLOAT_VEC3) gl.uniform3fv(location, values);
    else gl.uniform4fv(location, values);
  }

  function bindBlocks(program: WebGLProgram, blocks: Record<string, number[]>): void {
    Object.entries(blocks).forEach(([name, values], binding) => {
      gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, name), binding);
      gl.bindBufferBase(gl.UNIFORM_BUFFER, binding, gl.createBuffer());
      gl.bufferData(gl.UNIFORM_BUFFER, new Float32Array(values), gl.STATIC_DRAW);
    });
  }

  const input = createTexture({ width, height }, new Float32Array(data));
  const textures: Record<string, WebGLTexture> = { input };
  let previous = input;
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  for (const pass of passes) {
    const { uniforms = {}, target = "", size = { width, height }, sources = {} } = pass;
    const program = gl.createProgram();
    attachShader(program, gl.VERTEX_SHADER, pass.vertex);
    attachShader(program, gl.FRAGMENT_SHADER, pass.fragment);
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      throw new Error(gl.getProgramInfoLog(program)!);
    }
    gl.useProgram(program);
    const { corners = { position: -1, uv: 0 }, blocks = {} } = pass;
    for (const [attribute, low] of Object.entries(corners)) bindTriangle(program, attribute, low);
    bindBlocks(program, blocks);
    for (const [name, value] of Object.entries(uniforms)) setUniform(program, name, [value].flat());

    const output = createTexture(size, null);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, output, 0);
    // Texture unit 0 has the previous pass's output, and the named sources follow it.
    gl.bindTexture(gl.TEXTURE_2D, previous);
    Object.entries(sources).forEach(([sampler, texture], index) => {
      gl.activeTexture(gl.TEXTURE1 + index);
      gl.bindTexture(gl.TEXTURE_2D, textures[texture]!);
      gl.uniform1i(gl.getUniformLocation(program, sampler), 1 + index);
    });
    gl.activeTexture(gl.TEXTURE0);
    gl.viewport(0, 0, size.width, size.height);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    textures[target] = output;
    previous = output;
  }

  const pixels = new Float32Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, pixels);
  if (gl.getError()) throw new Error("WebGL raised an error");
  // A page may hold only a few contexts at a time.
  gl.getExtension("WEBGL_lose_context")!.loseContext();
  return [...pixels];
}
