/**
 * The GLSL preprocessor. It works on tokens that carry their file and line through includes and
 * macros, so that every later error points at the author's text. The preprocessor of
 * `@shaderfrog/glsl-parser` gives back one string, and follows no `#include`.
 *
 * @module
 */
import { resolve } from "node:path";
import { Conditions, type Directive, directiveOf } from "./conditions.ts";
import { findInclude, type IncludeOptions } from "./include_paths.ts";
import { errorAt, linesOf, type SourceLine } from "./lines.ts";
import { Macros } from "./macros.ts";
import { readShaderLines } from "./shader_text.ts";
import { stageMarking } from "./stages.ts";
import { linesFrom, nestingOf, spelling, type Token, tokenRows } from "./tokens.ts";
import { unrolledLoop } from "./unroll.ts";

/** A stage of the GPU's pipeline. */
export type StageName = "vertex" | "fragment" | "compute";

/** What a `#version` says. A shader with none is ES 1.00, as in WebGL. */
export interface GlslVersion {
  number: number;
  isEs: boolean;
  /** Whether the shader has a `#version`. */
  isStated: boolean;
}

/** The part of a `ShaderRequest` that decides a stage's text. */
export interface SourceRequest extends IncludeOptions {
  shader: string;
  vertex?: string;
  prelude?: string;
  vertexPrelude?: string;
  fragmentPrelude?: string;
  defines: Readonly<Record<string, string>>;
}

/** One stage, with no directive, macro or comment left in it. */
export interface PreprocessedStage {
  lines: SourceLine[];
  version: GlslVersion;
  /** Each active `#extension`. */
  extensions: { name: string; behavior: string; place: string }[];
  /** The default of each `#pragma parameter`. */
  parameters: Record<string, number>;
}

/** The macros that the compiler itself defines for a version, such as `GL_ES`. */
export type Predefined = (version: GlslVersion) => Record<string, string | number>;

const UNSTATED_VERSION: GlslVersion = { number: 100, isEs: true, isStated: false };
const MAX_INCLUDES = 10_000;

/** One stage of a pass, with its preludes, defines and includes in place. */
export function preprocessStage(
  request: SourceRequest,
  stage: StageName,
  pipelinePath: string,
  predefined: Predefined,
): PreprocessedStage {
  const reference = stage === "vertex" ? request.vertex ?? request.shader : request.shader;
  const lines = readShaderLines(reference);
  const stageKey = stage === "vertex" ? "vertexPrelude" : "fragmentPrelude";
  const preludes = (["prelude", stageKey] as const).flatMap((key) =>
    request[key] ? linesOf(request[key], `${pipelinePath}, ${key}`) : []
  );
  const stageMacro = stageMarking(lines) === "macro" ? { [stage.toUpperCase()]: 1 } : {};

  function run(version: GlslVersion): PreprocessedStage {
    const macros = new Macros();
    macros.setAll({ ...predefined(version), ...stageMacro }, "built in");
    macros.setAll(request.defines, `${pipelinePath}, defines`);
    const preprocessor = new Preprocessor({ macros, stage, request, pipelinePath });
    preprocessor.read(preludes, pipelinePath);
    preprocessor.read(lines, reference);
    return preprocessor.result();
  }

  // The version decides the macros that a prelude sees, so it is looked for first.
  const stated = tokenRows([...preludes, ...lines], "glsl").map(directiveOf)
    .find((directive) => directive?.name === "version");
  const expected = stated ? versionOf(stated) : UNSTATED_VERSION;
  const result = run(expected);
  // It differs if the `#version` is in an include, or in a branch that is not taken.
  const isAsExpected = JSON.stringify(result.version) === JSON.stringify(expected);
  return isAsExpected ? result : run(result.version);
}

function versionOf({ rest, line }: Directive): GlslVersion {
  const number = Number(rest[0]?.text);
  if (!Number.isInteger(number)) throw errorAt(line, "#version needs a number, such as 300 es.");
  return { number, isEs: number === 100 || rest[1]?.text === "es", isStated: true };
}

interface Setting {
  macros: Macros;
  stage: StageName;
  request: SourceRequest;
  pipelinePath: string;
}

class Preprocessor {
  readonly #setting: Setting;
  readonly #found: Omit<PreprocessedStage, "lines"> = {
    version: UNSTATED_VERSION,
    extensions: [],
    parameters: {},
  };
  readonly #output: Token[] = [];
  /** Text that waits to be expanded, since a macro's arguments may go on over several lines. */
  #pending: Token[] = [];
  /** How many brackets are open at the end of the output. */
  #nesting = 0;
  /** The files that are being read, the outermost first. */
  readonly #trail: string[] = [];
  readonly #readOnce = new Set<string>();
  /** What each include outside all brackets gave, with its file. */
  readonly #declared = new Set<string>();
  #includeCount = 0;
  #isInOtherStage = false;

  constructor(setting: Setting) {
    this.#setting = setting;
  }

  read(lines: readonly SourceLine[], reference: string): void {
    this.#trail.push(reference);
    const conditions = new Conditions(this.#setting.macros);
    this.#readRows(tokenRows(lines, "glsl"), conditions);
    conditions.requireClosed();
    this.#trail.pop();
  }

  result(): PreprocessedStage {
    this.#expandPending();
    return { ...this.#found, lines: linesFrom(this.#output) };
  }

  #readRows(rows: Token[][], conditions: Conditions): void {
    for (let at = 0; at < rows.length; at++) {
      const directive = directiveOf(rows[at]!);
      if ((directive && conditions.obey(directive)) || !conditions.isActive) continue;
      if (!directive) {
        if (!this.#isInOtherStage) rows[at]!.forEach((token) => this.#pending.push(token));
      } else if (directive.name === "pragma" && directive.rest[0]?.text === "unroll_loop_start") {
        const loop = unrolledLoop(rows, at, this.#setting.macros);
        this.#readRows(loop.rows, conditions);
        at = loop.end;
      } else if (directive.name === "pragma") {
        this.#obeyPragma(directive);
      } else if (!this.#isInOtherStage || directive.name === "include") {
        this.#obey(directive, rows, at);
      }
    }
  }

  #obey(directive: Directive, rows: Token[][], at: number): void {
    const { name, rest, line } = directive;
    const { macros } = this.#setting;
    switch (name) {
      case "":
        return;
      case "define":
        this.#expandPending();
        return macros.define(rest, line);
      case "undef":
        if (!rest[0]) throw errorAt(line, "#undef needs a name.");
        this.#expandPending();
        return macros.delete(rest[0].text);
      case "include":
        return this.#include(directive);
      case "version":
        if (!this.#found.version.isStated) this.#found.version = versionOf(directive);
        return;
      case "extension":
        if (rest[1]?.text !== ":" || !rest[2]) {
          throw errorAt(line, "write this as #extension NAME : enable.");
        }
        this.#found.extensions.push({
          name: rest[0]!.text,
          behavior: rest[2].text,
          place: line.place,
        });
        return;
      case "line":
        return renumber(rows.slice(at + 1), macros.expand(rest), line);
      case "error":
        throw errorAt(line, `#error ${spelling(rest)}`);
      default:
        throw errorAt(
          line,
          `#${name} is not a GLSL directive. Write out what the engine makes of it.`,
        );
    }
  }

  /** A pragma that is not known is passed over, as GLSL asks. */
  #obeyPragma({ rest: [kind, name, ...values], line }: Directive): void {
    if (kind?.text === "once") this.#readOnce.add(resolve(this.#trail.at(-1)!));
    if (kind?.text === "stage") {
      if (!name || !["vertex", "fragment", "compute"].includes(name.text)) {
        throw errorAt(line, "#pragma stage takes vertex, fragment or compute.");
      }
      this.#isInOtherStage = name.text !== this.#setting.stage;
    }
    if (kind?.text === "parameter" && name) {
      // Its label comes first, and its range after the default.
      const initial = parseFloat(spelling(values.slice(1)));
      if (Number.isFinite(initial)) this.#found.parameters[name.text] = initial;
    }
    // An export needs no bundler: the file is whole without it.
    if (
      kind?.text === "glslify" && values.some(({ text }) => ["require", "import"].includes(text))
    ) {
      throw errorAt(
        line,
        "#pragma glslify needs its bundler. Run glslify, and load what it writes.",
      );
    }
  }

  #include({ rest, line }: Directive): void {
    const { macros, request, pipelinePath } = this.#setting;
    const operand = spelling(/^["<]/.test(spelling(rest)) ? rest : macros.expand(rest));
    const [, quoted, angled] = /^(?:"([^"]+)"|<([^>]+)>)/.exec(operand) ?? [];
    const name = quoted ?? angled?.trim();
    if (!name) throw errorAt(line, 'write this as #include "file" or #include <file>.');
    const include = { name, isAngled: !quoted, from: this.#trail.at(-1)!, line };
    const reference = findInclude(include, request, pipelinePath);
    if (reference === false || this.#readOnce.has(resolve(reference))) return;
    // A file with a guard may be entered from within itself, and then includes nothing more.
    const entries = this.#trail.filter((open) => resolve(open) === resolve(reference));
    if (entries.length > 1) {
      const cycle = [...this.#trail.slice(this.#trail.lastIndexOf(entries[1]!)), reference];
      throw errorAt(line, `the includes go in a circle: ${cycle.join(" → ")}. Add #pragma once.`);
    }
    if (++this.#includeCount > MAX_INCLUDES) {
      throw errorAt(line, `the shader has over ${MAX_INCLUDES} includes. Add #pragma once.`);
    }
    this.#expandPending();
    const start = this.#output.length;
    const isAtFileScope = this.#nesting === 0;
    this.read(readShaderLines(reference), reference);
    this.#expandPending();
    if (isAtFileScope) this.#dropIfDeclared(reference, start);
  }

  /** Engines include a library once. The very same declarations twice could only be an error. */
  #dropIfDeclared(reference: string, start: number): void {
    const words = this.#output.slice(start).map(({ text }) => text);
    const isWhole = this.#nesting === 0 && [";", "}"].includes(words.at(-1) ?? "");
    const setsOnlyPrecision = /^(precision \w+ \w+ ; ?)+$/.test(words.join(" "));
    if (!isWhole || setsOnlyPrecision) return;
    const key = [resolve(reference), ...words].join(" ");
    if (this.#declared.has(key)) this.#output.length = start;
    this.#declared.add(key);
  }

  #expandPending(): void {
    for (const token of this.#setting.macros.expand(this.#pending)) {
      this.#output.push(token);
      this.#nesting += nestingOf(token);
    }
    this.#pending = [];
  }
}

/**
 * Obeys a `#line` that names a file, as a bundler writes it. After one that does not, errors still
 * give the line that an editor shows.
 */
function renumber(later: Token[][], [number, file]: Token[], directive: SourceLine): void {
  if (!/^\d+$/.test(number?.text ?? "")) throw errorAt(directive, "#line needs a number.");
  if (!file?.text.startsWith('"')) return;
  const numberOf = ({ place }: SourceLine): number => Number(/\d+$/.exec(place)?.[0] ?? 0);
  const shift = Number(number!.text) - numberOf(directive) - 1;
  for (const line of new Set(later.flat().map((token) => token.line))) {
    line.place = `${file.text.slice(1, -1)}:${numberOf(line) + shift}`;
  }
}
