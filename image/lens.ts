/**
 * The thin lens: how far each pixel is blurred, given its depth.
 *
 * @module
 */

/** A lens as the image sees it. */
export interface Lens {
  /** The depth that is sharp. */
  focus: number;
  /** The σ, in pixels, of a point that is infinitely far away. */
  aperture: number;
}

/** A camera as a photographer describes it. */
export interface Camera {
  focusMetres: number;
  fNumber: number;
  focalLengthMm: number;
  sensorWidthMm: number;
}

/** The σ of a point at `depth`. Towards the lens it grows without bound. */
export function sigmaAtDepth(depth: number, { focus, aperture }: Lens): number {
  return aperture === 0 ? 0 : aperture * Math.abs(1 - focus / depth);
}

/** The lens of a camera, for depths in metres and an image `widthPixels` wide. */
export function lensOf(camera: Camera, widthPixels: number): Lens {
  const { focusMetres, fNumber, focalLengthMm, sensorWidthMm } = camera;
  const circleMm = focalLengthMm ** 2 / (fNumber * (1000 * focusMetres - focalLengthMm));
  // A disc is 4σ across.
  return { focus: focusMetres, aperture: circleMm / sensorWidthMm * widthPixels / 4 };
}
