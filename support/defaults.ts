/** What holds where flags and the config are silent. */
export const DEFAULTS = {
  /** A small, a middling and a large blur. */
  sigmas: [4, 16, 64],
  /** The σ that gets the fullest treatment: cards, artefacts and the most timings. */
  mainSigma: 16,
  /** The qualities that a run names the fastest filter for. */
  qualitiesDb: [40, 50, 60],
  format: "rgba16float",
  /** Where the reference is cut, in σ. It is 135 dB from the uncut Gaussian. */
  truncate: 5,
  /** The frame that is timed or exported when no size is given. */
  size: { width: 1920, height: 1080 },
  /** A software adapter's time grows with the pixels, so this gives the same ratios sooner. */
  softwareSize: { width: 640, height: 360 },
  /** On a software adapter, the default suite times at the size of this image, and scores every filter on it. */
  commonImage: { name: "chelsea", width: 451, height: 300 },
  /** The GPU that a run on a software adapter predicts for, unless it names profiles. */
  softwareProfile: "gtx-1080",
  /** What one case may be predicted to take. */
  budgetSeconds: 20,
  out: "blurbench-out",
  /** Small enough for brute force on a software adapter. `sigma` is the blur map's largest. */
  scene: { size: { width: 288, height: 180 }, sigma: 6 },
  /** What white stands for in a blur map, and a full-frame camera, in millimetres. */
  lens: { maxSigma: 16, focalLength: 50, sensorWidth: 36 },
  /** `lambda` is what a pass costs beside its taps, and `omega` the extra weight on dark pixels. */
  fit: { seconds: 30, shapeSigma: 8, truncate: 4, lambda: 4, omega: 3 },
  /** What a page measures, unless it is told otherwise. */
  page: {
    filters: [
      "copy",
      "gaussian-separable",
      "mipmap",
      "dual",
      "pyramid-quasi",
      "sparse-5x5",
      "skia",
      "impeller",
      "smol-gaussian",
      "cascade*",
    ],
    images: ["chelsea", "astronaut"],
    budgetSeconds: 5,
  },
  gate: {
    /** One of even size and one of odd. */
    images: ["astronaut", "chelsea"],
    /** How long to sample times, over all cases. */
    seconds: 120,
    qualityTolerance: 0.1,
    timeThreshold: 10,
    /** Tighter than `timeThreshold`, since a prediction has no noise. */
    predictedThreshold: 5,
    workTolerance: 0,
    /** How much further from its ideal each measure may go, in its own unit unless noted. */
    artefactTolerances: {
      /** As a share of σ. */
      measuredSigma: 0.02,
      measuredSigmas: 0.02,
      centroidShift: 0.1,
      gain: 0.005,
      borderError: 0.01,
      anisotropy: 0.02,
      epsilon: 0.005,
      epsilon0: 0.005,
      flicker: 0.01,
      popping: 1,
      banding: 0.5,
      colorDrift: 0.005,
      alphaLeak: 0.01,
      negativeLight: 0.001,
      /** As a share of the footprint before. */
      nanFootprint: 0.25,
      pointFlicker: 0.02,
      edgeFlicker: 0.005,
      levelSteps: 1,
    },
  },
} as const;
