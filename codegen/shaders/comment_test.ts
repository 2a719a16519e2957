import * as fc from "fast-check";
import assert from "node:assert/strict";
import { comment, commentTable, inert } from "./comment.ts";

Deno.test("no text can end a comment or join the next line to it", () => {
  const unit = fc.constantFrom(..."a ?/*\\\n\r\v\0\u0085\u2028\u202e\u0301＼？😀");
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 200, size: "max" }), (text) => {
      for (const line of [...comment(text), ...commentTable([[text, text]])]) {
        assert.match(line, /^\/\/( [ -~]*)?$/);
        assert.doesNotMatch(line, /\\|\?\?|\*\/|\/\*/);
      }
    }),
    { seed: 1 },
  );
});

Deno.test("a comment stays readable, and wrapping loses no word", () => {
  assert.equal(inert("Rákos,\n3σ of 2×2"), "Rakos, 3 sigma of 2x2");
  const text = `${"word ".repeat(50)}${"x".repeat(120)} end`;
  assert.equal(comment(text).map((line) => line.slice(3)).join(" "), text);
});
