/**
 * What blurbench uses of JavaScript that is newer than the first browsers with WebGPU.
 *
 * @module
 */

function supply(owner: object, name: string, value: unknown): void {
  if (!(name in owner)) {
    Object.defineProperty(owner, name, { value, configurable: true, writable: true });
  }
}

supply(Symbol, "dispose", Symbol.for("Symbol.dispose"));
supply(
  Map.prototype,
  "getOrInsertComputed",
  function <K, V>(this: Map<K, V>, key: K, compute: (key: K) => V): V {
    if (!this.has(key)) this.set(key, compute(key));
    return this.get(key)!;
  },
);
supply(Map.prototype, "getOrInsert", function <K, V>(this: Map<K, V>, key: K, value: V): V {
  return this.getOrInsertComputed(key, () => value);
});
supply(
  Uint8Array,
  "fromBase64",
  (text: string) => Uint8Array.from(atob(text), (char) => char.charCodeAt(0)),
);
supply(
  Uint8Array,
  "fromHex",
  (text: string) => Uint8Array.from(text.match(/../g)!, (pair) => parseInt(pair, 16)),
);
supply(Uint8Array.prototype, "toBase64", function (this: Uint8Array): string {
  return btoa(Array.from(this, (byte) => String.fromCharCode(byte)).join(""));
});
