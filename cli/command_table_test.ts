import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { COMMANDS } from "./command_table.ts";

Deno.test("each row of the table loads the command that it names", async () => {
  for (const { name, load } of COMMANDS) assert.equal((await load()).name(), name);
});

Deno.test("every command's file has a row", async () => {
  const listed = await Promise.all(COMMANDS.map(({ load }) => load()));
  const files = globSync("commands/*.ts", { cwd: import.meta.dirname, exclude: ["**/*test*.ts"] });
  assert.ok(files.length >= COMMANDS.length);
  for (const file of files) {
    const exported = Object.entries(await import(`./${file}`));
    for (const [name, command] of exported.filter(([name]) => name.endsWith("Command"))) {
      assert.ok(listed.some((other) => other === command), `List ${name} in command_table.ts.`);
    }
  }
});
