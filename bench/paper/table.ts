/**
 * The stored form of a published table beside our own figures.
 *
 * @module
 */
import { z } from "zod";

/** What can be asked for. Each gives a table with that id, and some a second one. */
export const TABLE_NAMES = ["kraus-1", "kraus-2", "sparse-2", "kosloff"] as const;
/** What `--tables` takes. */
export type TableName = (typeof TABLE_NAMES)[number];

const column = z.object({
  name: z.string(),
  group: z.string().optional().describe("A heading shared with the columns beside it"),
  digits: z.number().int().min(0).max(20).optional()
    .describe("Decimal places to show. A column without it holds text"),
  significant: z.literal(true).optional().describe("digits counts significant digits instead"),
});

const cell = z.union([z.string(), z.number(), z.null()])
  .describe("A case with no number is skipped or failed; null is a figure that does not exist");

/** A table as results store it. */
export const paperTableSchema = z.object({
  id: z.string(),
  title: z.string(),
  source: z.string().describe("Where the published figures come from"),
  caption: z.string().describe("What the figures are, and how ours were obtained"),
  columns: z.array(column),
  rows: z.array(z.array(cell)),
  notes: z.array(z.string()),
});

/** A published table beside our own figures. */
export type PaperTable = z.infer<typeof paperTableSchema>;
/** A heading, and how its cells are shown. */
export type Column = z.infer<typeof column>;
/** An unrounded figure, a word, or nothing. */
export type Cell = z.infer<typeof cell>;

/** Whether anything that a table should show failed to run. Its notes say why. */
export function hasFailure({ rows }: PaperTable): boolean {
  return rows.some((row) => row.includes("failed"));
}
