import assert from "node:assert/strict";
import plugin from "./lint_rules.ts";

const rulesBrokenBy = (code: string) =>
  Deno.lint.runPlugin(plugin, "sample.ts", code).map(({ id }) => id.replace("plain/", ""));

const SAMPLES = {
  "no-literal-spread": ["f({ ...{ a, b }, c });", "f({ ...a, ...b && { b } });"],
  "no-tuple-declaration": ["let [a, b] = [0, ''];", "const [first] = [...set];"],
  "no-tuple-assignment": ["[a, b] = [1, 2];", "[a, b] = [b, a];"],
  "no-comma-operator": ["f(() => (a(), b));", "for (let i = 0, j = 9; i < j; i++, j--) f();"],
  "no-boolean-arithmetic": ["f(+(a === b) + 1);", "f(-a + Number(b));"],
  "no-hidden-assignment": ["while ((next = queue.shift())) f();", "f(cache ??= load());"],
  "no-nested-conditional": ["f(a ? 1 : b ? 2 : 3);", "f(a ? 1 : 2);"],
};

for (const rule of Object.keys(plugin.rules)) {
  Deno.test(`${rule} flags the squeezed form, and leaves the plain one`, () => {
    const [squeezed, plain] = SAMPLES[rule as keyof typeof SAMPLES];
    assert.deepEqual(rulesBrokenBy(squeezed!), [rule]);
    assert.deepEqual(rulesBrokenBy(plain!), []);
  });
}
