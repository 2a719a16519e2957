/**
 * Reads one WGSL file with the directives of Bevy's naga_oil, and finds its declarations.
 *
 * @module
 */
import { resolve } from "node:path";
import { Conditions, type Directive, directiveOf } from "../conditions.ts";
import { findInclude, type IncludeOptions } from "../include_paths.ts";
import { errorAt, type SourceLine } from "../lines.ts";
import type { Macros } from "../macros.ts";
import { readShaderLines } from "../shader_text.ts";
import {
  closingIndex,
  isName,
  nestingOf,
  spelling,
  type Token,
  tokenRows,
  tokensAt,
} from "../tokens.ts";

/** One thing at a module's top level. A directive such as `enable` has no name. */
export interface Declaration {
  keyword: string;
  name?: string;
  tokens: Token[];
}

/** A file's active text. */
export interface WgslModule {
  reference: string;
  declarations: Declaration[];
  /** The whole path that each imported name stands for. */
  imports: Map<string, string[]>;
}

/** What all the modules of one shader share. */
export interface WgslSetting {
  macros: Macros;
  options: IncludeOptions;
  pipelinePath: string;
  /** The names whose values were put in by `#{NAME}`. */
  substituted: Set<string>;
}

const NAMED = ["fn", "struct", "var", "const", "override", "alias"];

/** Reads a module from its lines. */
export function wgslModule(
  lines: SourceLine[],
  reference: string,
  setting: WgslSetting,
): WgslModule {
  const { macros, options, pipelinePath } = setting;
  const tokens: Token[] = [];
  const imports = new Map<string, string[]>();
  const included = new Set([resolve(reference)]);
  let nesting = 0;

  function include({ rest, line }: Directive, trail: string[]): void {
    const name = spelling(rest).slice(1, -1);
    const request = { name, isAngled: rest[0]?.text === "<", from: trail.at(-1)!, line };
    const file = findInclude(request, options, pipelinePath);
    // WGSL lets nothing be declared twice at the top level.
    if (file === false || (nesting === 0 && included.has(resolve(file)))) return;
    if (trail.some((open) => resolve(open) === resolve(file))) {
      throw errorAt(line, `the includes go in a circle: ${[...trail, file].join(" → ")}.`);
    }
    included.add(resolve(file));
    read(readShaderLines(file), [...trail, file]);
  }

  function read(fileLines: SourceLine[], trail: string[]): void {
    const conditions = new Conditions(macros);
    const rows = tokenRows(fileLines, "wgsl");
    for (let at = 0; at < rows.length; at++) {
      const directive = directiveOf(rows[at]!);
      if ((directive && conditions.obey(directive)) || !conditions.isActive) continue;
      if (!directive || directive.name === "{" || macros.has(directive.name)) {
        for (const token of withValues(rows[at]!, setting)) {
          tokens.push(token);
          nesting += nestingOf(token);
        }
        continue;
      }
      const { name, rest, line } = directive;
      if (name === "import") {
        while (rest.reduce((open, token) => open + nestingOf(token), 0) > 0) {
          if (++at === rows.length) throw errorAt(line, "this #import's { is never closed.");
          rest.push(...rows[at]!);
        }
        addImports(rest, imports, line);
      } else if (name === "define") {
        macros.delete(rest[0]?.text ?? "");
        macros.define(rest.length === 1 ? [...rest, ...tokensAt(" true", line)] : rest, line);
      } else if (name === "include") {
        include(directive, trail);
      } else if (name === "error") {
        throw errorAt(line, `#error ${spelling(rest)}`);
      } else if (name !== "define_import_path") {
        throw errorAt(line, `#${name} is neither a directive of Bevy's WGSL nor in "defines".`);
      }
    }
    conditions.requireClosed();
  }

  read(lines, [reference]);
  return { reference, declarations: declarationsOf(tokens), imports };
}

/** A row with each `#{NAME}` and `#NAME` replaced. It is done as text, so `#{N}u` is one number. */
function withValues(row: Token[], { macros, substituted }: WgslSetting): Token[] {
  if (!row.some(({ text }) => text === "#")) return row;
  const { line } = row[0]!;
  let text = "";
  for (let at = 0; at < row.length; at++) {
    text += row[at]!.space;
    if (row[at]!.text !== "#") {
      text += row[at]!.text;
      continue;
    }
    const isBraced = row[at + 1]?.text === "{";
    const name = row[at + (isBraced ? 2 : 1)];
    if (!name || !macros.has(name.text)) {
      throw errorAt(line, `#{${name?.text ?? ""}} has no value. Give it one in "defines".`);
    }
    substituted.add(name.text);
    text += spelling(macros.expand([name]));
    at += isBraced ? 3 : 1;
  }
  return tokensAt(text, line);
}

/** Records the names in `a::b`, `a::b as c`, `a::{b, c::{d}}` or `"file.wgsl"::b`. */
function addImports(tokens: Token[], imports: Map<string, string[]>, line: SourceLine): void {
  let at = 0;
  function tree(prefix: string[]): void {
    if (tokens[at]?.text === "{") {
      at++;
      list(prefix);
      at++;
      return;
    }
    const part = tokens[at++];
    if (!part || !(isName(part) || part.text.startsWith('"'))) {
      throw errorAt(line, "write this as #import module::item, or #import module::{a, b as c}.");
    }
    const path = [...prefix, part.text];
    // Before Bevy 0.12, a space stood between a module and its items.
    if (isName(tokens[at]) && tokens[at]!.text !== "as") return list(path);
    const next = tokens[at]?.text;
    if (next === "::" || next === "as") at++;
    if (next === "::") return tree(path);
    imports.set(next === "as" ? tokens[at++]?.text ?? "" : part.text, path);
  }
  function list(prefix: string[]): void {
    while (at < tokens.length && tokens[at]!.text !== "}") {
      if (tokens[at]!.text === "," || tokens[at]!.text === ";") at++;
      else tree(prefix);
    }
  }
  list([]);
}

function declarationsOf(tokens: Token[]): Declaration[] {
  const declarations: Declaration[] = [];
  let start = 0;
  let nesting = 0;
  for (const [at, token] of tokens.entries()) {
    nesting += nestingOf(token);
    const isEnd = nesting === 0 && (token.text === ";" || token.text === "}");
    if (!isEnd && at < tokens.length - 1) continue;
    declarations.push(declarationOf(tokens.slice(start, at + 1)));
    start = at + 1;
  }
  return declarations;
}

function declarationOf(tokens: Token[]): Declaration {
  let at = 0;
  while (tokens[at]?.text === "@") {
    at += 2;
    if (tokens[at]?.text === "(") at = Math.max(at, closingIndex(tokens, at)) + 1;
  }
  const keyword = tokens[at++]?.text ?? "";
  if (keyword === "virtual" || (keyword === "override" && tokens[at]?.text === "fn")) {
    throw errorAt(tokens[0]!.line, `Bevy's "${keyword} fn" is not supported. Make it a plain fn.`);
  }
  if (tokens[at]?.text === "<") at = tokens.findIndex(({ text }, n) => n > at && text === ">") + 1;
  return { keyword, name: NAMED.includes(keyword) ? tokens[at]?.text : undefined, tokens };
}
