import type { Plan } from "../../gpu/plan.ts";

/** The constants of 32-bit FNV-1a (Fowler, Noll and Vo). Web Crypto is not on every page. */
const FNV = { offsetBasis: 0x811c9dc5, prime: 0x01000193 };

/** A short hash of what a plan gives the GPU. Labels are left out, and numbers count as float32. */
export function planDigest(plan: Plan): string {
  const text = JSON.stringify(plan, (key, value) => {
    if (key === "label" || key === "file") return undefined;
    if (typeof value === "number") return Math.fround(value);
    if (!ArrayBuffer.isView(value)) return value;
    return hashOf(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  });
  return hashOf(new TextEncoder().encode(text));
}

function hashOf(bytes: Uint8Array): string {
  let hash = FNV.offsetBasis;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i]!, FNV.prime);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
