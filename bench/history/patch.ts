/**
 * The difference between two values of JSON. Applying it gives the second exactly, down to the
 * order of its keys. A patch is one of:
 *
 * - an object, with a patch for each key or index that changed. New keys go last;
 * - an empty list, which removes its key;
 * - a list of one value, which takes the old value's place;
 * - a number, a string, a boolean or null, which takes the old value's place.
 *
 * @module
 */

type Container = Record<string, unknown>;

/** The patch that turns `base` into `value`. */
export function patchBetween(base: unknown, value: unknown): unknown {
  const patch = difference(base, value);
  return patch === undefined ? {} : patch;
}

/** `base` with a patch applied. `base` is left alone, and shares its unchanged parts. */
export function applyPatch(base: unknown, patch: unknown): unknown {
  if (!isContainer(patch)) return patch;
  if (Array.isArray(patch)) return patch[0];
  if (!isContainer(base) || Object.hasOwn(patch, "__proto__")) {
    throw new Error("its patch does not fit its base");
  }
  const patched = (Array.isArray(base) ? [...base] : { ...base }) as Container;
  for (const key of Object.keys(patch)) {
    const value = applyPatch(Object.hasOwn(base, key) ? base[key] : undefined, patch[key]);
    if (value === undefined) delete patched[key];
    else patched[key] = value;
  }
  return patched;
}

/** A patch, or undefined if nothing changed. */
function difference(base: unknown, value: unknown): unknown {
  if (base === value) return undefined;
  if (!isContainer(value)) return value;
  if (!isContainer(base) || !isPatchable(base, value)) return [value];
  const keys = Object.keys(value);
  const changes = Object.keys(base).filter((key) => !Object.hasOwn(value, key))
    .map((key): [string, unknown] => [key, []]);
  for (const key of keys) {
    const change = difference(Object.hasOwn(base, key) ? base[key] : undefined, value[key]);
    if (change !== undefined) changes.push([key, change]);
  }
  if (changes.length === 0) return undefined;
  // Fresh samples are shorter without their indices.
  const isAllNew = changes.length >= keys.length && !Object.values(value).some(isContainer);
  return isAllNew ? [value] : Object.fromEntries(changes);
}

/** Whether changes to keys can turn one into the other, and leave the keys in order. */
function isPatchable(base: Container, value: Container): boolean {
  if (Array.isArray(base) || Array.isArray(value)) {
    return Array.isArray(base) && Array.isArray(value) && base.length === value.length;
  }
  const keys = Object.keys(value);
  const kept = Object.keys(base).filter((key) => Object.hasOwn(value, key));
  const hasPrototypeKey = Object.hasOwn(base, "__proto__") || Object.hasOwn(value, "__proto__");
  return !hasPrototypeKey && kept.every((key, i) => key === keys[i]);
}

function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
}
