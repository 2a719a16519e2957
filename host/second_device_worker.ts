/**
 * The thread of a run's second device, under Deno.
 *
 * @module
 */
import { type Port, SecondDeviceServer } from "../bench/run/second_device/serve.ts";
import { DENO } from "./platform.ts";

const server = new SecondDeviceServer(DENO, self as unknown as Port);
self.addEventListener("message", (event) => server.receive((event as MessageEvent).data));
