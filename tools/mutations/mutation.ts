/**
 * Small edits to the three blurs in `subjects/`.
 *
 * @module
 */
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A blur to edit. Its name is also its folder in `subjects/`, and its filter's id. */
export type Subject = "separable" | "pyramid" | "compute";

/** Text that occurs exactly once in a subject's files, and what takes its place. */
export type Edit = [from: string, to: string];

/** One change to a subject, as a pull request might make it. */
export interface Mutation {
  subject: Subject;
  name: string;
  /** The sort of fault, such as `half-texel`, or of harmless rewrite, such as `rename`. */
  kind: string;
  /** Whether the gate should fail it. */
  isFault: boolean;
  edits: Edit[];
}

/** A mutation in a table, under its subject. */
export type Row = [name: string, kind: string, ...edits: Edit[]];

/** The mutations of a table of faults, or of harmless rewrites. */
export function mutationsOf(
  table: Record<Subject, Row[]>,
  { isFault }: Pick<Mutation, "isFault">,
): Mutation[] {
  return Object.entries(table).flatMap(([subject, rows]) =>
    rows.map(([name, kind, ...edits]) => ({
      subject: subject as Subject,
      name,
      kind,
      isFault,
      edits,
    }))
  );
}

/** A subject's files, by name, after some edits. */
export function filesOf(subject: Subject, edits: readonly Edit[] = []): Map<string, string> {
  const folder = fileURLToPath(new URL(`subjects/${subject}`, import.meta.url));
  const files = new Map<string, string>();
  for (const { name } of Deno.readDirSync(folder)) {
    files.set(name, Deno.readTextFileSync(join(folder, name)).replaceAll("\r\n", "\n"));
  }
  for (const [from, to] of edits) {
    const count = [...files.values()].join("\0").split(from).length - 1;
    if (count !== 1) throw new Error(`"${from}" occurs ${count} times in ${subject}, not once.`);
    for (const [name, text] of files) files.set(name, text.replace(from, () => to));
  }
  return files;
}
