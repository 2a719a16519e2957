/**
 * The part of a results file that the library's types promise. It is written out because a
 * package's types cannot be inferred from a schema. `measure` returns the stored type as this one,
 * so the compiler holds the two together.
 *
 * @module
 */

/** A run, as `results.json` holds it. `schemas/results.v1.json` has the rarer fields too. */
export interface Results {
  /** The version of the file format. */
  schemaVersion: number;
  /** The machine that measured. */
  environment: {
    /** The WebGPU adapter. */
    adapter: { vendor: string; architecture: string; device: string; description: string };
    /** The adapter is a CPU rasteriser, so times do not predict a GPU. */
    software: boolean;
    /** The version of blurbench. */
    blurbench: string;
    /** The working folder's commit, if that is known. */
    commit: string | null;
    /** When the run began, in ISO 8601. */
    date: string;
  };
  /** Each filter of the run. */
  filters: { id: string; family: string; summary: string; ranked: boolean }[];
  /** One case for each filter, blur and image. */
  quality: QualityCase[];
  /** One case for each filter, blur and size. */
  timing: TimingCase[];
  /** Quality under blur maps, where `image` names the scene. */
  sceneQuality?: QualityCase[];
  /** Time under blur maps. */
  sceneTiming?: TimingCase[];
  /** What `renderReport` shows of the outputs, as `pictures.json` holds it. */
  pictures?: unknown;
}

/** What every case has. */
interface Case {
  /** The filter's id. */
  filter: string;
  /** The blur size in pixels. With `sigmaY`, it is σ across. */
  sigma: number;
  /** σ down, where that differs. */
  sigmaY?: number;
  /** The frame's width in pixels. */
  width: number;
  /** The frame's height in pixels. */
  height: number;
  /** The format of the input and the output. */
  format: string;
  /** What lay beyond the image's edge. */
  border?: string;
  /** The value of the filter's own parameter, and the σ that it gives. */
  parameter?: { name: string; value: number; sigma: number };
  /** Only a case that is `ok` has figures. */
  status: "ok" | "skipped" | "failed";
  /** Why it has no figures. */
  reason?: string;
  /** That reason for programs, such as `unsupported` or `over-budget`. */
  reasonCode?: string;
}

/** One filter's scores on one image. */
interface QualityCase extends Case {
  /** The image's name. */
  image: string;
  /** Against the exact blur, in dB. */
  psnr?: number;
  /** Alpha's own PSNR, on an image whose alpha varies. */
  alphaPsnr?: number;
  /** Structural similarity, where 1 is identical. */
  ssim?: number;
  /** The largest error in any channel, where white is 1. */
  maxError?: number;
}

/** One filter's time and work at one size. */
interface TimingCase extends Case {
  /** A frame's time, with a 95% confidence interval of the median. */
  timeMs?: { median: number; low: number; high: number; samples: number[] };
  /** What a frame asks of any GPU. */
  work?: { passes: number; samplesPerPixel: number };
}
