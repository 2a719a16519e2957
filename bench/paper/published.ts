/**
 * Figures as their authors published them. Nothing here is ours.
 *
 * @module
 */

/** Kraus's Table 1. The paper labels the last row with the mask 13-19-19-13. */
export const KRAUS_DEVIATIONS = {
  box2: { epsilon: 0.2658, epsilon0: 0.0745 },
  box4: { epsilon: 0.0376, epsilon0: 0.0186 },
  quad: { epsilon: 0.0510, epsilon0: 0.0327 },
  lastRow: { epsilon: 0.0276, epsilon0: 0.0027 },
} as const;

/** Kraus's §4 puts the least ε near this outer weight. */
export const KRAUS_BEST_A = 13 / 64;

/** Kraus's Table 2: milliseconds for 1 to 7 levels, with 16 bits a channel. */
export const KRAUS_TIMES = {
  adapter: "GeForce 7900 GTX",
  size: { width: 1024, height: 1024 },
  timesMs: {
    "pyramid-box2": [0.40, 0.65, 0.72, 0.76, 0.77, 0.78, 0.80],
    "pyramid-box4": [0.57, 0.82, 0.89, 0.92, 0.94, 0.95, 0.96],
    "pyramid-quasi": [0.85, 1.27, 1.39, 1.44, 1.47, 1.49, 1.51],
  } as Record<string, number[]>,
};

/** One size of the sparse paper's Table 2. Its lists are in the order of `filters`. */
export interface SparseRow {
  width: number;
  height: number;
  timesMs: number[];
  psnrs: number[];
}

/**
 * The sparse paper's Table 2: a 97×97 Gaussian cut at 3σ, with 16 bits a channel. The 2D filter is
 * its ground truth.
 */
export const SPARSE_TABLE = {
  adapter: "GTX 1080",
  sigma: 16,
  truncate: 3,
  filters: ["gaussian-2d", "gaussian-separable", "mipmap", "dual", "kawase", "sparse-5x5"],
  rows: [{
    width: 3840,
    height: 2160,
    timesMs: [347.74, 3.27, 0.49, 0.77, 2.89, 2.04],
    psnrs: [Infinity, 74.91, 29.99, 41.02, 40.62, 49.98],
  }, {
    width: 1920,
    height: 1080,
    timesMs: [88.39, 0.84, 0.14, 0.22, 0.79, 0.54],
    psnrs: [Infinity, 74.20, 26.43, 37.82, 37.51, 47.38],
  }, {
    width: 1280,
    height: 720,
    timesMs: [39.73, 0.39, 0.07, 0.11, 0.39, 0.26],
    psnrs: [Infinity, 74.04, 24.81, 36.24, 35.54, 45.85],
  }, {
    width: 960,
    height: 540,
    timesMs: [22.80, 0.23, 0.05, 0.08, 0.25, 0.16],
    psnrs: [Infinity, 74.05, 23.80, 34.67, 34.32, 44.65],
  }] as SparseRow[],
};

/** The sparse paper's figures for one of its filters at one of its sizes. */
export function publishedFor(
  { filter, width, height }: { filter: string; width: number; height: number },
): { timeMs: number; psnr: number } {
  const row = SPARSE_TABLE.rows.find((row) => row.width === width && row.height === height)!;
  const column = SPARSE_TABLE.filters.indexOf(filter);
  return { timeMs: row.timesMs[column]!, psnr: row.psnrs[column]! };
}

/** What Kosloff says of one method's cost for each pixel. */
export interface CostClaim {
  filter: string;
  cost: string;
  /** The power of the blur's size that the cost grows with. */
  exponent: number;
  /** From figure 8.6, which gives neither the blur's size nor the image's. */
  seconds?: number;
}

/** How Kosloff says that each filter's cost grows. */
export const KOSLOFF_CLAIMS: CostClaim[] = [
  { filter: "spread-direct", cost: "the kernel’s area (§6.4.2)", exponent: 2, seconds: 37.8613 },
  { filter: "spread-perimeter", cost: "2 writes a kernel row (§6.4.2)", exponent: 1 },
  { filter: "spread-rectangle", cost: "6 writes (§6.2.2)", exponent: 0 },
  { filter: "spread-polynomial2", cost: "13 writes (§6.3.5)", exponent: 0 },
  { filter: "spread-pyramid", cost: "98 writes (§6.5.2)", exponent: 0 },
  { filter: "tensor-quadtree", cost: "constant (§7.2)", exponent: 0, seconds: 7.4686 },
  { filter: "tensor-polynomial", cost: "constant (§7.2)", exponent: 0, seconds: 0.8064 },
  { filter: "tensor-pyramid", cost: "constant (§7.2)", exponent: 0, seconds: 6.9167 },
];
