import { requestAdapter } from "../gpu/adapter.ts";
import { startScript } from "./platform.ts";
import type { FromWorker, PageJob, ToWorker } from "./worker.ts";

/** What `bench.html` holds as data. */
export interface PageData extends PageJob {
  /** The script of the worker that measures. */
  worker: string;
  /** A hash of all that the page measures, and of the code that measures it. */
  suiteDigest: string;
}

/** How long a worker that is told to stop has to hand over its last results. */
const GRACE_MS = 2000;

/** Starts a page's job. `listen` hears each message, of which the last has `end`. Gives a way to stop. */
export function startMeasuring(
  { worker: script, ...start }: PageData,
  listen: (message: FromWorker) => void,
): () => void {
  const worker = startScript(script);
  const ended = new AbortController();
  const tell = (message: ToWorker): void => worker.postMessage(message);
  function hear(message: FromWorker): void {
    if (ended.signal.aborted) return;
    if (message.end) {
      ended.abort();
      worker.terminate();
    }
    listen(message);
  }
  worker.onmessage = ({ data }) => hear(data);
  worker.onerror = (event) => {
    event.preventDefault();
    hear({ end: { error: { name: "GpuError", message: event.message ?? "the worker stopped" } } });
  };
  const showVisibility = (): void => tell({ hidden: document.hidden });
  document.addEventListener("visibilitychange", showVisibility, { signal: ended.signal });
  showVisibility();
  tell({ start });
  return () => {
    tell({ stop: true });
    setTimeout(() => hear({ end: { stopped: true } }), GRACE_MS);
  };
}

/** Why this browser cannot measure, and what to do about it, if it cannot. */
export async function obstacle(): Promise<string | undefined> {
  if (!isSecureContext) {
    return "Browsers give WebGPU only to secure addresses. Open this page over https, from localhost, or as a file.";
  }
  const browsers = "Use a current Chrome, Edge, Safari or Firefox.";
  if (!navigator.gpu) return `This browser has no WebGPU. ${browsers}`;
  if (!("Float16Array" in globalThis)) return `This browser is too old. ${browsers}`;
  if (await requestAdapter(navigator.gpu)) return undefined;
  return "This browser has WebGPU, but gives no adapter. Turn on hardware acceleration or update the " +
    "graphics driver. Chrome on Linux may need chrome://flags/#enable-unsafe-webgpu.";
}
