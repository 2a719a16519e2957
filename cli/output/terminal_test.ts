import assert from "node:assert/strict";
import { guardConsole, inertInLogs, oneLine, table, timeLeft } from "./terminal.ts";

Deno.test("the time left follows from the share done, once there is enough to go by", () => {
  assert.equal(timeLeft(65_000, 0.5), "1:05 left");
  assert.equal(timeLeft(2000, 0.25), "0:06 left");
  assert.equal(timeLeft(500, 0.5), "estimating");
  assert.equal(timeLeft(60_000, 0), "estimating");
});

const ACTIONS_COMMAND = /^\s*::|##\[/m;

Deno.test("an id that looks like a command of GitHub Actions stays text", () => {
  for (const id of ["::error::x", " \t::add-mask::x", "\n::error::x", "a ##[error]x"]) {
    assert.doesNotMatch(oneLine(id), ACTIONS_COMMAND);
    assert.doesNotMatch(table(["", "filter"], "ll", [{ cells: ["", id] }]), ACTIONS_COMMAND);
  }
  assert.equal(oneLine("::error::x"), "\\::error::x");
  assert.equal(oneLine("std::vector"), "std::vector");
});

Deno.test("a guarded console prints no command on any line, and JSON keeps its value", () => {
  const printed: string[] = [];
  const print = (text: string) => void printed.push(text);
  const target = { log: print, warn: print, error: print };
  guardConsole(target);
  target.log("100%\n  ::error::x");
  target.error("a\r::error::x");
  assert.deepEqual(printed, ["100%\n  \\::error::x", "a\r\\::error::x"]);
  const value = { id: "::a ##[error]x" };
  assert.deepEqual(JSON.parse(inertInLogs(JSON.stringify(value, null, 2))), value);
});
