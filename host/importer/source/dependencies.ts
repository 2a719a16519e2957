/**
 * Every file that a pass may read, at any σ. Its defines may change with σ, so every branch counts.
 *
 * @module
 */
import { resolve } from "node:path";
import type { PassSpec } from "../../../plugins/pipeline/file.ts";
import { InputError } from "../../../support/errors.ts";
import { foldersAbove, statOf } from "../../files.ts";
import { filesReadBy, noteRead } from "../digest.ts";
import { directiveOf } from "./conditions.ts";
import { findInclude, type Include } from "./include_paths.ts";
import { errorAt, linesOf, type SourceLine } from "./lines.ts";
import { pathBeside, readShaderLines, splitReference } from "./shader_text.ts";
import { spelling, tokenRows } from "./tokens.ts";
import { filesByImportPath } from "./wgsl/import_paths.ts";

/** A pass's text without comments, and the files that it came from. */
export interface PassSources {
  text: string;
  files: string[];
}

/** A pass's sources. It throws if they cannot be known, as when a macro names an include. */
export function sourcesOf(spec: PassSpec, pipelinePath: string): PassSources {
  const texts = [JSON.stringify(spec.defines ?? {})];
  const seen = new Set<string>();
  const shader = pathBeside(pipelinePath, spec.shader);

  function visit(reference: string): void {
    if (seen.has(resolve(reference))) return;
    seen.add(resolve(reference));
    const isBinary = spec.language === "spirv" || reference.toLowerCase().endsWith(".spv");
    if (isBinary && statOf(reference)?.isFile) noteRead(reference);
    else scan(readShaderLines(reference), reference);
  }

  function follow(include: Include, includePaths = spec.includePaths): void {
    let found: string | false = false;
    try {
      found = findInclude(include, { ...spec, includePaths }, pipelinePath);
    } catch (error) {
      // One that is missing is refused if its branch is ever taken.
      if (!(error instanceof InputError)) throw error;
    }
    if (found) visit(found);
  }

  function scan(lines: SourceLine[], from: string): void {
    let hasImports = false;
    const rows = tokenRows(lines, "glsl");
    for (const row of rows) {
      texts.push(spelling(row));
      const directive = directiveOf(row);
      hasImports ||= directive?.name === "import" || row.some(({ text }) => text === "::");
      if (directive?.name !== "include") continue;
      const [, mark, name] = /^(["<])([^">]+)/.exec(spelling(directive.rest)) ?? [];
      if (!name) throw errorAt(directive.line, "a macro names this include.");
      follow({ name: name.trim(), isAngled: mark === "<", from, line: directive.line });
    }
    if (!hasImports) return;
    const { file } = splitReference(shader);
    const roots = foldersAbove(resolve(file)).flatMap((folder) => [folder, `${folder}/assets`]);
    for (const { text, line } of rows.flat().filter(({ text }) => text.startsWith('"'))) {
      const include = { name: text.slice(1, -1), isAngled: false, from, line };
      follow(include, [...spec.includePaths ?? [], ...roots]);
    }
    const { line } = rows[0]![0]!;
    for (const name of Object.keys(spec.includes ?? {})) {
      follow({ name, isAngled: false, from, line });
    }
    if (seen.has("import paths")) return;
    seen.add("import paths");
    filesByImportPath(file, spec, pipelinePath).forEach((module) => visit(module));
  }

  const files = filesReadBy(() => {
    for (const prelude of [spec.prelude, spec.vertexPrelude, spec.fragmentPrelude]) {
      if (prelude) scan(linesOf(prelude, pipelinePath), pipelinePath);
    }
    visit(shader);
    if (spec.vertex) visit(pathBeside(pipelinePath, spec.vertex));
  });
  return { text: texts.join("\n"), files };
}
