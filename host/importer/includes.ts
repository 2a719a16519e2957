export { MAX_SOURCE_BYTES } from "./source/lines.ts";
