/** Neighbouring pixels of a row that have one σ, from `start` up to `end`, which is left out. */
export interface SigmaRun {
  start: number;
  end: number;
  sigma: number;
}

/** Row `y` of a blur map as runs of one σ, from left to right. */
export function* sigmaRuns(blurMap: Float32Array, width: number, y: number): Generator<SigmaRun> {
  let start = 0;
  while (start < width) {
    const sigma = blurMap[y * width + start]!;
    let end = start + 1;
    while (end < width && blurMap[y * width + end] === sigma) end++;
    yield { start, end, sigma };
    start = end;
  }
}
