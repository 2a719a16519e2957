/**
 * Times that Aras Pranckevičius published in aras-p/blur-playground at 38ed0fa9, read off
 * `charts/*.svg`. Each is the least of four batches by the wall clock, submission included, in
 * Chrome's WebGPU. Nothing here is ours.
 *
 * @module
 */

/** What was blurred. */
export const PLAYGROUND_FRAME = { width: 3840, height: 2160, format: "rgba32float" } as const;

/** The radii in pixels, each of which is 3σ. */
// deno-fmt-ignore
export const RADII = [5, 7, 10, 14, 19, 27, 38, 53, 74, 103, 145, 202, 283, 397, 556, 778, 1000];

/** Milliseconds by GPU and method, in the order of `RADII`. The Iris Xe lacks its last Gaussian. */
// deno-fmt-ignore
export const PLAYGROUND_MS: Record<string, Record<"gaussian" | "skia" | "smol", number[]>> = {
  "rtx-3080-ti": {
    gaussian: [
      2.4, 1.93, 2.59, 3.557, 4.567, 6.4, 9, 12.367, 17.25,
      23.7, 33.7, 46.5, 65, 91, 127.1, 177.3, 227.7,
    ],
    skia: [
      1.03, 1.193, 1.488, 1.925, 1.288, 1.044, 0.75, 0.65, 0.636,
      0.575, 0.575, 0.555, 0.555, 0.575, 0.633, 0.578, 0.6,
    ],
    smol: [
      1.233, 1.408, 1.792, 2.46, 1.056, 1.067, 0.65, 0.708, 0.538,
      0.579, 0.6, 0.6, 0.575, 0.533, 0.55, 0.6, 0.533,
    ],
  },
  "m4-max": {
    gaussian: [
      1.717, 2.292, 3.167, 4.371, 5.88, 8.225, 11.533, 15.95, 22.25,
      30.9, 43.5, 60.3, 84.4, 118.1, 165.5, 231.8, 297.7,
    ],
    skia: [
      0.941, 1.185, 1.573, 1.877, 1.17, 0.823, 0.612, 0.505, 0.474,
      0.429, 0.421, 0.433, 0.419, 0.418, 0.421, 0.416, 0.416,
    ],
    smol: [
      1.27, 1.524, 2.058, 2.86, 0.925, 1.059, 0.697, 0.732, 0.6,
      0.613, 0.618, 0.632, 0.65, 0.609, 0.618, 0.619, 0.623,
    ],
  },
  "iris-xe": {
    gaussian: [
      17.3, 20.45, 28.35, 39.4, 51.4, 72.4, 99.4, 136.4, 188.2,
      260.2, 363.8, 503.7, 702.1, 980.6, 1370.7, 1916.1,
    ],
    skia: [
      13.25, 15.8, 20.55, 25.65, 16.65, 12.167, 9.467, 8.2, 7.35,
      7.3, 6.925, 6.775, 6.8, 6.825, 6.825, 6.65, 6.9,
    ],
    smol: [
      13.4, 15.85, 20.65, 28.25, 11.7, 13.033, 6.7, 7.05, 5.5,
      5.16, 4.54, 4.54, 4.58, 4.46, 4.44, 4.38, 4.64,
    ],
  },
};
