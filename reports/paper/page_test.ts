import assert from "node:assert/strict";
import { type PaperTable, TABLE_NAMES } from "../../bench/paper/table.ts";
import { formatCell } from "./cells.ts";
import { paperSection } from "./section.ts";

const TABLE: PaperTable = {
  id: "kraus-1",
  title: "</script><b>",
  source: "<b>",
  caption: "<b>",
  columns: [
    { name: "<b>" },
    { group: "<b>ms", name: "paper", digits: 2 },
    { group: "<b>ms", name: "ours", digits: 2 },
  ],
  rows: [["<b>", 0.4, "skipped"]],
  notes: ["<b>"],
};

Deno.test("a cell has its column's digits, and never an exponent or a negative zero", () => {
  const three = { name: "", digits: 3, significant: true } as const;
  assert.deepEqual(
    [0.04741, 1, 999.7, 2488.2, null, "skipped"].map((cell) => formatCell(cell, three)),
    ["0.0474", "1.00", "1000", "2488", "–", "skipped"],
  );
  assert.deepEqual(
    [0.4, -0.001, -0.3].map((cell) => formatCell(cell, { name: "", digits: 2 })),
    ["0.40", "0.00", "-0.30"],
  );
});

Deno.test("the paper section groups its columns and escapes all text", () => {
  const { source } = paperSection({ paper: [TABLE] });
  assert.match(source, /scope="colgroup" colspan="2"/);
  assert.match(source, />0\.40</);
  assert.doesNotMatch(source, /<b>/);
});

Deno.test("the paper section names the command for the tables that it lacks", () => {
  assert.equal(paperSection({}).source, "");
  assert.match(paperSection({ paper: [TABLE] }).source, /--tables kraus-2,sparse-2,kosloff</);
  const paper = TABLE_NAMES.map((id) => ({ ...TABLE, id }));
  assert.doesNotMatch(paperSection({ paper }).source, /--tables/);
});
