/**
 * Joins a WGSL module to what it imports. As in Bevy, only the items that are used are taken, so a
 * module that nothing uses need not be there.
 *
 * @module
 */
import { dirname, join, resolve } from "node:path";
import { foldersAbove } from "../../../files.ts";
import { findInclude, mappedInclude } from "../include_paths.ts";
import { errorAt, linesOf, type SourceLine } from "../lines.ts";
import { readShaderLines, splitReference } from "../shader_text.ts";
import { isName, type Token } from "../tokens.ts";
import { BUILT_IN_MODULES, filesByImportPath } from "./import_paths.ts";
import { type Declaration, type WgslModule, wgslModule, type WgslSetting } from "./module.ts";

/** Attributes whose arguments are words of WGSL, not names of declarations. */
const WORD_ATTRIBUTES = ["builtin", "interpolate", "diagnostic"];

/** A module's declarations, and then those that it uses of others, with every path resolved. */
export function linked(main: WgslModule, setting: WgslSetting): Declaration[] {
  return new Linker(main, setting).link();
}

class Linker {
  readonly #main: WgslModule;
  readonly #setting: WgslSetting;
  readonly #modules = new Map<string, WgslModule>();
  /** What each declaration that is taken is called in the result. */
  readonly #names = new Map<Declaration, string | undefined>();
  readonly #queue: { declaration: Declaration; module: WgslModule }[] = [];
  #filesByPath: Map<string, string> | undefined;

  constructor(main: WgslModule, setting: WgslSetting) {
    this.#main = main;
    this.#setting = setting;
    this.#modules.set(resolve(main.reference), main);
  }

  link(): Declaration[] {
    for (const declaration of this.#main.declarations) {
      this.#names.set(declaration, declaration.name);
      this.#queue.push({ declaration, module: this.#main });
    }
    const result: Declaration[] = [];
    // The queue grows as items are found to be used.
    for (const { declaration, module } of this.#queue) {
      const tokens = this.#resolved(declaration, module);
      result.push({ ...declaration, name: this.#names.get(declaration), tokens });
    }
    return result;
  }

  #resolved({ tokens, keyword }: Declaration, module: WgslModule): Token[] {
    const isDeclaredAt = (at: number): boolean =>
      tokens[at + 1]?.text === ":" || ["let", "var", "const"].includes(tokens[at - 1]?.text ?? "");
    const locals = new Set(
      tokens.filter((_, at) => keyword === "fn" && isDeclaredAt(at)).map(({ text }) => text),
    );
    const result: Token[] = [];
    const unbound: Token[] = [];
    const reached = new Set<string>();
    for (let at = 0; at < tokens.length; at++) {
      const token = { ...tokens[at]! };
      result.push(token);
      const isMember = keyword === "struct" && tokens[at + 1]?.text === ":";
      if (isMember || !isReference(tokens, at)) continue;
      const path = [token.text];
      for (; tokens[at + 1]?.text === "::" && tokens[at + 2]; at += 2) {
        path.push(tokens[at + 2]!.text);
      }
      const isCalled = tokens[at + 1]?.text === "(";
      const own = path.length === 1 && module.declarations.find(({ name }) => name === token.text);
      const imported = module.imports.get(token.text);
      if (own) {
        token.text = this.#take(own, module);
      } else if (path.length > 1 || (imported && (isCalled || !locals.has(token.text)))) {
        token.text = this.#item(
          [...imported ?? [token.text], ...path.slice(1)],
          module,
          token.line,
        );
        reached.add(token.text);
      } else if (imported && !isDeclaredAt(at) && !declaredBefore(at)) {
        token.text = this.#item(imported, module, token.line);
      } else {
        unbound.push(token);
      }
    }
    // A local must not hide an item that was reached by another name.
    for (const token of unbound) {
      if (locals.has(token.text) && reached.has(token.text)) token.text += "_local";
    }
    return result;

    function declaredBefore(use: number): boolean {
      const { text } = tokens[use]!;
      return tokens.some((other, at) => {
        if (at >= use || other.text !== text || !isDeclaredAt(at)) return false;
        // A local starts after its own statement, and a parameter with the body.
        return tokens.slice(at, use).some((later) => later.text === ";" || later.text === "{");
      });
    }
  }

  /** The name in the result of the item at a whole path. */
  #item(path: string[], from: WgslModule, line: SourceLine): string {
    const modulePath = path.slice(0, -1).join("::");
    const module = this.#moduleAt(modulePath, from, line);
    const declaration = module.declarations.find(({ name }) => name === path.at(-1));
    if (!declaration) throw errorAt(line, `${modulePath} has no "${path.at(-1)}".`);
    return this.#take(declaration, module);
  }

  /** Variables and overrides keep their names where they can, since a pipeline file sets them. */
  #take(declaration: Declaration, module: WgslModule): string {
    if (!this.#names.has(declaration)) {
      const taken = new Set(this.#names.values());
      const keepsName = ["var", "override"].includes(declaration.keyword);
      let name = keepsName ? declaration.name! : `${declaration.name}_imported`;
      for (let n = 2; taken.has(name); n++) name = `${declaration.name}_imported${n}`;
      this.#names.set(declaration, name);
      this.#queue.push({ declaration, module });
    }
    return this.#names.get(declaration)!;
  }

  #moduleAt(path: string, from: WgslModule, line: SourceLine): WgslModule {
    const file = this.#fileOf(path, from, line);
    const builtIn = BUILT_IN_MODULES.get(path);
    if (!file && !builtIn) {
      throw errorAt(
        line,
        `this needs the module ${path}, ${
          file === false ? "which is skipped" : "which was not found"
        }. ` +
          'Add its folder to "includePaths", or give its file in "includes".',
      );
    }
    const key = file ? resolve(file) : path;
    if (!this.#modules.has(key)) {
      const lines = file ? readShaderLines(file) : linesOf(builtIn!, path);
      this.#modules.set(key, wgslModule(lines, file || path, this.#setting));
    }
    return this.#modules.get(key)!;
  }

  #fileOf(path: string, from: WgslModule, line: SourceLine): string | false | undefined {
    const { options, pipelinePath } = this.#setting;
    const { file } = splitReference(this.#main.reference);
    if (path.startsWith('"')) {
      // Bevy's quoted paths start at the folder of assets, which holds the shader.
      const roots = [dirname(resolve(file)), ...foldersAbove(resolve(file))]
        .flatMap((folder) => [folder, join(folder, "assets")]);
      const includePaths = [...options.includePaths ?? [], ...roots];
      const include = { name: path.slice(1, -1), isAngled: false, from: from.reference, line };
      return findInclude(include, { ...options, includePaths }, pipelinePath);
    }
    const mapped = mappedInclude(path, options, pipelinePath);
    if (mapped !== undefined) return mapped;
    this.#filesByPath ??= filesByImportPath(file, options, pipelinePath);
    return this.#filesByPath.get(path);
  }
}

/** Whether the token at `at` may name a declaration or a module. */
function isReference(tokens: Token[], at: number): boolean {
  const before = (n: number): string => tokens[at - n]?.text ?? "";
  if (before(1) === "." || before(1) === "@") return false;
  if (before(3) === "@" && WORD_ATTRIBUTES.includes(before(2))) return false;
  return isName(tokens[at]) || tokens[at]!.text.startsWith('"');
}
