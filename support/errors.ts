/** Bad usage or input. The message says what failed, why, and what to do. */
export class InputError extends Error {
  override name = "InputError";
}

/** No adapter, or a shader, validation, out-of-memory or device-loss error. */
export class GpuError extends Error {
  override name = "GpuError";
}

/** The device is gone, which says nothing of the filter's quality. */
export class DeviceLostError extends GpuError {}

/** A sound request that this filter or this adapter cannot serve. Its case is skipped. */
export class UnsupportedError extends Error {
  /** How it is recognised, since a plug-in may have its own copy of the class. */
  override name = "UnsupportedError";
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
