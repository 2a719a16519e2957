/**
 * `Promise.all` for GPU work, whose waits then overlap. It lets everything end before it throws, so
 * that no frame outlives its textures, and no error scope is left open for the next case.
 */
export async function allFinished<const Work extends readonly unknown[]>(
  work: Work,
): Promise<{ -readonly [Index in keyof Work]: Awaited<Work[Index]> }> {
  await Promise.allSettled(work);
  return await Promise.all(work);
}
