// The demo's controls. UNIFORM and PROGRESSIVE, which hold each blur's planner and shader, and
// FIRST_VIEW are written in before this.
import { Host } from "./host.js";
import { coverWith, decodePicture, samplePicture } from "./picture.js";

const MAX_SIGMA = 256;
/** The panel's share of the picture's width and of its height. */
const PANEL_SHARE = 0.4;
/** How far an arrow key moves the panel, as a share of the picture. */
const KEY_STEP = 0.02;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const HINTS = {
  uniform: "",
  panel: "Drag the panel, or use the arrow keys on it. Only what is inside the dashes is read.",
  progressive: "That is the σ at the top. It falls to 0, and the last quarter is sharp.",
};

const stage = document.querySelector("#stage");
const canvas = document.querySelector("canvas");
const panel = document.querySelector("#panel");
const paddedOutline = document.querySelector("#padded");
const views = document.querySelector("#views");
const slider = document.querySelector("#sigma");
const exactSigma = document.querySelector("#exact");
const fileInput = document.querySelector("#file");
const problem = document.querySelector("#problem");

/** The panel's top left corner, in shares of the picture. */
const panelCorner = { x: 0.3, y: 0.3 };
let sigma = slider.valueAsNumber;
let picture = samplePicture();
let host;

function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** The panel in the canvas's pixels. Its y runs up from the bottom, as WebGL's does. */
function panelRegion() {
  const width = Math.ceil(PANEL_SHARE * canvas.width);
  const height = Math.ceil(PANEL_SHARE * canvas.height);
  const x = Math.min(Math.round(panelCorner.x * canvas.width), canvas.width - width);
  const top = Math.min(Math.round(panelCorner.y * canvas.height), canvas.height - height);
  return { x, y: canvas.height - height - top, width, height };
}

function placeOver(element, { x, y, width, height }) {
  element.style.left = `${100 * x / canvas.width}%`;
  element.style.bottom = `${100 * y / canvas.height}%`;
  element.style.width = `${100 * width / canvas.width}%`;
  element.style.height = `${100 * height / canvas.height}%`;
}

/** Each row's share of σ, from the top: all of it for an eighth, and none for the last quarter. */
function rampOf(height) {
  return Float32Array.from({ length: height }, (_, row) => {
    const down = (row + 0.5) / height;
    return clamp((3 / 4 - down) / (3 / 4 - 1 / 8), 0, 1);
  });
}

/** Draws one of the three views, and gives its plan. */
function drawView(view) {
  if (view === "uniform") return host.blur(sigma);
  if (view === "progressive") return host.blurProgressively(sigma);
  const region = panelRegion();
  // The sharp picture goes under the panel.
  host.blur(0);
  const plan = host.blur(sigma, region);
  placeOver(panel, region);
  placeOver(paddedOutline, plan.padded);
  return plan;
}

function draw() {
  const view = views.querySelector(":checked").value;
  const count = drawView(view).passes.length;
  panel.hidden = view !== "panel";
  paddedOutline.hidden = view !== "panel";
  document.querySelector("output").value = `σ ${sigma.toFixed(1)} px at ` +
    `${canvas.width}×${canvas.height}, in ${count} ${count === 1 ? "pass" : "passes"}.`;
  document.querySelector("#hint").textContent = HINTS[view];
}

/** Gives the canvas one pixel for each of the screen's, and draws the picture at that size. */
function fitAndDraw() {
  if (stage.hidden) return;
  stage.style.setProperty("--aspect", clamp(picture.width / picture.height, 1 / 2, 3));
  const { width, height } = stage.getBoundingClientRect();
  // A level is padded, so at a small σ it may be a little larger than the image.
  const scale = Math.min(devicePixelRatio, 0.9 * host.maxTextureSide / Math.max(width, height));
  canvas.width = Math.max(1, Math.round(width * scale));
  canvas.height = Math.max(1, Math.round(height * scale));
  host.setImage(coverWith(picture, canvas.width, canvas.height));
  host.setRamp(rampOf(canvas.height));
  draw();
}

/** A zoom or another screen can change the ratio and leave the size in CSS pixels as it was. */
function watchPixelRatio() {
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", () => {
    watchPixelRatio();
    fitAndDraw();
  }, { once: true });
}

async function showChosenFile() {
  const [file] = fileInput.files;
  if (!file) return;
  const isStillChosen = () => fileInput.files[0] === file;
  let lastGood;
  try {
    const decoded = await decodePicture(file, host.maxTextureSide);
    if (!isStillChosen()) return;
    lastGood = picture;
    picture = decoded;
    fitAndDraw();
    problem.textContent = "";
  } catch (error) {
    if (!isStillChosen()) return;
    const reason = error.name === "SecurityError"
      ? "the browser does not let WebGL read it. Save it as a PNG."
      : error.message;
    problem.textContent = `Cannot use "${file.name}": ${reason}`;
    fileInput.value = "";
    picture = lastGood ?? picture;
    fitAndDraw();
  }
}

function movePanelTo(x, y) {
  panelCorner.x = clamp(x, 0, 1 - PANEL_SHARE);
  panelCorner.y = clamp(y, 0, 1 - PANEL_SHARE);
  draw();
}

function listenToPanel() {
  panel.addEventListener("pointerdown", (down) => {
    const { x, y } = panelCorner;
    panel.setPointerCapture(down.pointerId);
    panel.onpointermove = ({ clientX, clientY }) =>
      movePanelTo(
        x + (clientX - down.clientX) / stage.clientWidth,
        y + (clientY - down.clientY) / stage.clientHeight,
      );
  });
  panel.addEventListener("lostpointercapture", () => {
    panel.onpointermove = null;
  });
  panel.addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const [across, down] = ARROWS[event.key];
    movePanelTo(panelCorner.x + across * KEY_STEP, panelCorner.y + down * KEY_STEP);
  });
}

function listenToControls() {
  slider.addEventListener("input", () => {
    sigma = slider.valueAsNumber;
    exactSigma.value = sigma;
    draw();
  });
  exactSigma.addEventListener("input", () => {
    if (Number.isNaN(exactSigma.valueAsNumber)) return;
    sigma = clamp(exactSigma.valueAsNumber, 0, MAX_SIGMA);
    slider.value = sigma;
    draw();
  });
  exactSigma.addEventListener("change", () => {
    exactSigma.value = sigma;
  });
  views.addEventListener("change", draw);
  fileInput.addEventListener("change", showChosenFile);
}

/** Says why nothing can be drawn, and turns the controls off. */
function giveUp(reason) {
  problem.textContent = reason;
  stage.hidden = true;
  document.querySelector("output").parentElement.hidden = true;
  for (const input of document.querySelectorAll("input")) input.disabled = true;
}

function start() {
  views.querySelector(`[value=${FIRST_VIEW}]`).checked = true;
  host = new Host(canvas, UNIFORM, PROGRESSIVE);
  fitAndDraw();
  listenToControls();
  listenToPanel();
  watchPixelRatio();
  new ResizeObserver(fitAndDraw).observe(stage);
  canvas.addEventListener("webglcontextlost", () => {
    giveUp("The browser took the GPU away from this page. Reload it.");
  });
}

try {
  start();
} catch (error) {
  giveUp(error.message);
}
