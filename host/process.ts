/** Exit codes, which scripts rely on. */
export const EXIT = { regression: 1, badInput: 2, gpuFault: 3, interrupted: 130 } as const;

/** Until disposed, Ctrl-C or a request to stop calls `handler`, and does not end the process. */
export function onSignal(handler: (signal: Deno.Signal) => void): Disposable {
  const stack = new DisposableStack();
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  for (const signal of signals) {
    const listener = (): void => handler(signal);
    Deno.addSignalListener(signal, listener);
    stack.defer(() => Deno.removeSignalListener(signal, listener));
  }
  return stack;
}

let interrupted = false;

/** Whether {@linkcode onInterrupt} is ending the process. */
export function isInterrupted(): boolean {
  return interrupted;
}

/** Until disposed, Ctrl-C or a request to stop runs `cleanUp` and then exits. */
export function onInterrupt(cleanUp: () => void | Promise<void>): Disposable {
  // A terminal tells both a supervisor and its child, so the signal may come twice.
  let isEnding = false;
  return onSignal(async () => {
    if (isEnding) return;
    isEnding = true;
    interrupted = true;
    try {
      await cleanUp();
    } finally {
      Deno.exit(EXIT.interrupted);
    }
  });
}
