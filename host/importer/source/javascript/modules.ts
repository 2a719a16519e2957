/**
 * Parses JavaScript modules, and follows their names to where each is given a value.
 *
 * @module
 */
import { dirname, join, resolve } from "node:path";
import { type AnyNode, parse, type Program } from "acorn";
import { InputError, messageOf } from "../../../../support/errors.ts";
import { foldersAbove, statOf } from "../../../files.ts";
import { readText } from "../../../text.ts";
import { noteRead } from "../../digest.ts";
import { MAX_SOURCE_BYTES } from "../lines.ts";

/** A parsed file. */
export interface Module {
  path: string;
  text: string;
  program: Program;
  parents: Map<AnyNode, AnyNode>;
  /** What is assigned to or added to anywhere in it, as written: `source`, `Blur.vertexShader`. */
  changed: Map<string, AnyNode[]>;
}

/** A piece of syntax, and the module that it is in. */
export interface Site {
  node: AnyNode;
  module: Module;
}

const CHANGING_METHODS = ["push", "unshift", "splice", "pop", "shift", "reverse", "sort", "fill"];
const MODULE_ENDINGS = ["", ".js", ".mjs", "/index.js"];

/** A bundle is asked for many strings, and takes a while to parse. */
const parsed = new Map<string, Module>();

/** Reads and parses a module. Nothing in it is run. */
export function loadModule(path: string): Module {
  const text = readText(path, MAX_SOURCE_BYTES);
  noteRead(path);
  if (parsed.get(path)?.text === text) return parsed.get(path)!;
  const module: Module = {
    path,
    text,
    program: programOf(text, path),
    parents: new Map(),
    changed: new Map(),
  };
  for (const node of descendantsOf(module.program)) {
    for (const child of childrenOf(node)) module.parents.set(child, node);
    const target = changedBy(node);
    if (!target) continue;
    const written = text.slice(target.start, target.end);
    if (!module.changed.has(written)) module.changed.set(written, []);
    module.changed.get(written)!.push(target);
  }
  parsed.set(path, module);
  return module;
}

function programOf(text: string, path: string): Program {
  try {
    const sourceType = path.endsWith(".cjs") ? "script" : "module";
    return parse(text, { ecmaVersion: "latest", sourceType, locations: true });
  } catch (error) {
    const [, fault, line = "1"] = /^(.*?)(?: \((\d+):\d+\))?$/s.exec(messageOf(error))!;
    const advice = path.endsWith("ts") ? " Name the JavaScript that it compiles to." : "";
    throw new InputError(`${path}:${line}: it cannot be read as JavaScript: ${fault}.${advice}`);
  }
}

function changedBy(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression") return node.argument;
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  return CHANGING_METHODS.includes(nameOf(node.callee.property)) ? node.callee.object : undefined;
}

function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node).flat().filter((value) => typeof value?.type === "string");
}

/** A node and everything in it. */
export function descendantsOf(root: AnyNode): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) childrenOf(node).forEach((child) => nodes.push(child));
  return nodes;
}

/** The name that an identifier or a literal key spells, or "" for anything else. */
export function nameOf(node: AnyNode | null | undefined): string {
  if (node?.type === "Identifier") return node.name;
  return node?.type === "Literal" ? `${node.value}` : "";
}

/** A site as `file:line`. */
export function placeOf({ node, module }: Site): string {
  return `${module.path}:${node.loc!.start.line}`;
}

/** The declaration that a name has where `site` is. For a parameter, that is its function. */
export function declarationOf(name: string, { node, module }: Site): AnyNode | undefined {
  const binds = (pattern: AnyNode): boolean =>
    descendantsOf(pattern).some((part) => part.type === "Identifier" && part.name === name);
  for (let scope: AnyNode | undefined = node; scope; scope = module.parents.get(scope)) {
    if ("params" in scope && scope.params.some(binds)) return scope.params.find(binds);
    for (const statement of childrenOf(scope)) {
      const inner = "declaration" in statement ? statement.declaration : statement;
      if (inner?.type === "VariableDeclaration") {
        const declarator = inner.declarations.find(({ id }) => binds(id));
        if (declarator) return declarator;
      } else if (inner?.type === "ImportDeclaration") {
        const specifier = inner.specifiers.find(({ local }) => local.name === name);
        if (specifier) return specifier;
      } else if (inner?.type === "ClassDeclaration" || inner?.type === "FunctionDeclaration") {
        if (inner.id?.name === name) return inner;
      }
    }
  }
  return undefined;
}

/** What a module exports under a name. */
export function exportOf(module: Module, name: string, seen = new Set<Module>()): Site | undefined {
  if (seen.has(module)) return undefined;
  seen.add(module);
  for (const statement of module.program.body) {
    if (statement.type === "ExportDefaultDeclaration" && name === "default") {
      return { node: statement.declaration, module };
    }
    if (statement.type !== "ExportNamedDeclaration") continue;
    const specifier = statement.specifiers.find(({ exported }) => nameOf(exported) === name);
    if (!specifier) continue;
    if (!statement.source) return { node: specifier.local, module };
    return importOf({ node: statement.source, module }, nameOf(specifier.local), seen);
  }
  const declared = declarationOf(name, { node: module.program, module });
  if (declared) return { node: declared, module };
  for (const statement of module.program.body) {
    if (statement.type !== "ExportAllDeclaration" || statement.exported) continue;
    const found = importOf({ node: statement.source, module }, name, seen);
    if (found) return found;
  }
  return undefined;
}

/** One export of the module that a specifier names. A shader file's default export is its text. */
export function importOf(specifier: Site, name: string, seen?: Set<Module>): Site | undefined {
  const path = importedFile(specifier);
  if (/\.([cm]?js|m?ts)$/i.test(path)) return exportOf(loadModule(path), name, seen);
  const value = readText(path, MAX_SOURCE_BYTES);
  noteRead(path);
  const lastLine = value.split("\n").length;
  const loc = { start: { line: 1, column: 0 }, end: { line: lastLine, column: 0 } };
  const node: AnyNode = { type: "Literal", value, start: 0, end: value.length, loc };
  return name === "default" ? { node, module: { ...specifier.module, path } } : undefined;
}

function importedFile(specifier: Site): string {
  // Bundlers take options after a question mark, as in "./blur.frag?raw".
  const name = nameOf(specifier.node).split("?")[0]!;
  const { path } = specifier.module;
  const stems = name.startsWith(".")
    ? [join(dirname(path), name)]
    : foldersAbove(resolve(path)).map((folder) => entryOf(join(folder, "node_modules", name)));
  const found = stems.flatMap((stem) => MODULE_ENDINGS.map((end) => stem + end))
    .find((file) => statOf(file)?.isFile);
  if (found) return found;
  throw new InputError(
    `${
      placeOf(specifier)
    }: part of the shader comes from "${name}", which is not there. Install it.`,
  );
}

/** A package's main module, or the path itself if it is no package's folder. */
function entryOf(path: string): string {
  const manifest = join(path, "package.json");
  if (!statOf(manifest)?.isFile) return path;
  const { module, main } = JSON.parse(readText(manifest, MAX_SOURCE_BYTES));
  return join(path, module ?? main ?? "");
}
