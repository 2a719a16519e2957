/**
 * Asks for an adapter.
 *
 * @module
 */

/** How often to ask before believing that there is none. */
export const ADAPTER_TRIES = 3;

/**
 * The fastest adapter, if there is one. A Chromium that has just started on a busy machine can
 * answer its first request with none, and the next with an adapter.
 */
export async function requestAdapter(
  gpu?: GPU,
): Promise<GPUAdapter | undefined> {
  for (let tries = 0; gpu && tries < ADAPTER_TRIES; tries++) {
    // With no preference the first adapter wins, which is often the integrated one.
    const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
    if (adapter) return adapter;
  }
  return undefined;
}
