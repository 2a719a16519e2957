/**
 * Each GPU's peak rates, which bound its fit. The Mali's are from Arm's guide to the Midgard shader
 * core, and the M4 Max's bandwidth is from Notebookcheck's report of its launch. Every other figure
 * is from memory, as units times the boost clock, and was not checked against its maker's sheet.
 *
 * @module
 */

/** What a GPU cannot exceed, in any format. */
export interface DataSheet {
  title: string;
  gigaSamplesPerSecond: number;
  gigaPixelsPerSecond: number;
  gigabytesPerSecond: number;
  /** Float32, with a fused multiply-add as two. */
  gigaSimpleOpsPerSecond: number;
  gigaTranscendentalOpsPerSecond?: number;
}

/** The GPUs that have published times, by the name of their profile. */
export const DATA_SHEETS: Record<string, DataSheet> = {
  // 160 texture units, 64 raster units, 2560 lanes and 640 special-function units at 1.733 GHz.
  "gtx-1080": {
    title: "GeForce GTX 1080",
    gigaSamplesPerSecond: 277,
    gigaPixelsPerSecond: 111,
    gigabytesPerSecond: 320,
    gigaSimpleOpsPerSecond: 8870,
    gigaTranscendentalOpsPerSecond: 1110,
  },
  // 320 texture units, 112 raster units, 10240 lanes and 1280 special-function units at 1.665 GHz.
  "rtx-3080-ti": {
    title: "GeForce RTX 3080 Ti",
    gigaSamplesPerSecond: 533,
    gigaPixelsPerSecond: 186,
    gigabytesPerSecond: 912,
    gigaSimpleOpsPerSecond: 34100,
    gigaTranscendentalOpsPerSecond: 2130,
  },
  // The larger model: 40 cores at about 1.6 GHz, each with 8 samples, 4 pixels and 128 lanes.
  "m4-max": {
    title: "Apple M4 Max",
    gigaSamplesPerSecond: 512,
    gigaPixelsPerSecond: 256,
    gigabytesPerSecond: 546,
    gigaSimpleOpsPerSecond: 16400,
    gigaTranscendentalOpsPerSecond: 2050,
  },
  // The larger model: 48 texture units, 24 raster units and 768 lanes at 1.35 GHz, on LPDDR4X-4266.
  "iris-xe": {
    title: "Intel Iris Xe",
    gigaSamplesPerSecond: 64.8,
    gigaPixelsPerSecond: 32.4,
    gigabytesPerSecond: 68.3,
    gigaSimpleOpsPerSecond: 2070,
    gigaTranscendentalOpsPerSecond: 259,
  },
};

/** A phone's GPU, for which no times are published. */
export const MALI_T760: DataSheet = {
  title: "Mali-T760 MP8 at 600 MHz",
  gigaSamplesPerSecond: 4.8,
  gigaPixelsPerSecond: 4.8,
  gigabytesPerSecond: 19.2,
  gigaSimpleOpsPerSecond: 163,
};
