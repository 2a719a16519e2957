/** Exit codes, which scripts rely on. */
export const EXIT = { regression: 1, badInput: 2, gpuFault: 3, interrupted: 130 } as const;

/** Until disposed, Ctrl-C or a request to stop runs `cleanUp` and then exits. */
export function onInterrupt(cleanUp: () => void | Promise<void>): Disposable {
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  const handler = async (): Promise<void> => {
    try {
      await cleanUp();
    } finally {
      Deno.exit(EXIT.interrupted);
    }
  };
  for (const signal of signals) Deno.addSignalListener(signal, handler);
  return {
    [Symbol.dispose]: () => signals.forEach((signal) => Deno.removeSignalListener(signal, handler)),
  };
}
