import { evaluate } from "../../plugins/pipeline/expression.ts";
import type { UniformValue } from "../../plugins/pipeline/file.ts";
import { InputError } from "../../support/errors.ts";
import type { SourceLine } from "./includes.ts";

const STORAGE = /^(uniform|varying|attribute|in|out)$/;
const IGNORED = /^(highp|mediump|lowp|invariant|smooth|centroid)$/;

/** Six corners of a quad, as the attributes of a vertex shader get them. */
const CORNER = "vec2((0x32 >> gl_VertexIndex) & 1, (0x2c >> gl_VertexIndex) & 1)";

/** What both stages of a pass share. */
export interface Linking {
  defines: Record<string, string>;
  attributes?: Record<string, "position" | "uv">;
  /** Each varying's location, if the pass has a vertex shader. That is rewritten first, and fills it. */
  varyings?: Map<string, number>;
  /**
   * Keeps the precisions of uniforms, inputs and outputs: only those that are `stated`, or `all`,
   * with GLSL ES's defaults.
   */
  precisions?: "stated" | "all";
}

/** Gives each uniform, input and output at file scope the layout that Vulkan needs. */
export class Declarations {
  readonly defaults: Record<string, UniformValue> = {};
  hasAttributes = false;
  #bindings = 0;
  #locations = 0;
  readonly #coordinates = new Set<string>();

  constructor(
    readonly stage: "vertex" | "fragment",
    readonly linking: Linking,
    readonly text: string,
    readonly lines: readonly SourceLine[],
  ) {}

  rewrite(): string {
    // With directives blanked, a statement at file scope runs from one ; or } to the next ;.
    const code = this.text.replace(
      /^[ \t]*#(?:.*\\\n)*.*/gm,
      (line) => line.replace(/[^\n]/g, " "),
    );
    let result = "";
    let done = 0;
    let start = 0;
    let depth = 0;
    for (const { 0: mark, index } of code.matchAll(/[{};]/g)) {
      if (mark === "{") depth++;
      if (mark === "}") depth--;
      const statement = code.slice(start, index + 1);
      const isBlock = /^[^{(]*\buniform\b/.test(statement.replace(/layout\s*\([^)]*\)/, ""));
      if (depth > 0 || (mark === "}" && isBlock)) continue;
      const from = start + statement.search(/\S/);
      const replacement = mark === ";" && this.#replace(this.text.slice(from, index), from);
      if (replacement) {
        const lost = this.text.slice(from, index).split("\n").length -
          replacement.split("\n").length;
        result += this.text.slice(done, from) + replacement + "\n".repeat(Math.max(0, lost));
        done = index + 1;
      }
      start = index + 1;
    }
    return result + this.text.slice(done);
  }

  #replace(statement: string, at: number): string | undefined {
    const bare = statement.replace(/layout\s*\([^)]*\)/, "");
    const binding = (): string => `layout(set = 0, binding = ${++this.#bindings})`;
    if (/^\s*uniform\s+\w+\s*\{/.test(bare)) return `${binding()} ${bare};`;
    const words = bare.trim().split(/\s+/).filter((word) => !IGNORED.test(word));
    const interpolation = words[0] === "flat" ? words.shift()! : "";
    const [storage = "", type, ...rest] = words;
    if (!STORAGE.test(storage) || !type) return undefined;
    const precision = this.linking.precisions && /\b(highp|mediump|lowp)\b/.exec(bare)?.[0];
    const place = this.lines[this.text.slice(0, at).split("\n").length - 1]!.place;
    return rest.join(" ").split(/,(?![^(]*\))/).map((part) => {
      const [declarator, initial] = part.split("=").map((half) => half.trim()) as [string, string?];
      const name = /^\w+/.exec(declarator)?.[0] ?? "";
      const qualified = (declaration: string): string =>
        precision ? declaration.replace(`${type} ${declarator}`, `${precision} $&`) : declaration;
      if (storage !== "uniform") {
        return qualified(this.#variable(
          storage,
          `${interpolation} `,
          type,
          declarator,
          name,
          place,
          statement,
        ));
      }
      if (/^(texture2D|sampler)$/.test(type)) {
        return qualified(`${binding()} uniform ${type} ${declarator};`);
      }
      if (initial) this.#setDefault(name, type, initial);
      return qualified(
        `${binding()} uniform blurbench_block${this.#bindings} { ${type} ${declarator}; };`,
      );
    }).join(" ");
  }

  #setDefault(name: string, type: string, initial: string): void {
    const numbers = initial.replace(/^\w+\s*\(|\)$/g, "").split(",").map((part) =>
      /true|false/.test(part) ? +/true/.test(part) : Number(part.replace(/[fu]\s*$/i, ""))
    );
    const length = Number(/vec(\d)/.exec(type)?.[1] ?? 1);
    if (numbers.every(Number.isFinite)) {
      this.defaults[name] = numbers.length === 1 ? Array(length).fill(numbers[0]) : numbers;
    }
  }

  #variable(
    storage: string,
    interpolation: string,
    type: string,
    declarator: string,
    name: string,
    place: string,
    statement: string,
  ): string {
    const { varyings, attributes } = this.linking;
    const isColor = /colou?r|tint/i.test(name);
    if (this.stage === "vertex" && /^(attribute|in)$/.test(storage)) {
      this.hasAttributes = true;
      const guess = /uv|coord|tex/i.test(name) ? "uv" : "position";
      const holds = attributes?.[name] ?? (isColor ? undefined : guess);
      const value = holds === "uv" ? CORNER : `2.0 * ${CORNER} - 1.0`;
      return `${type} ${declarator} = ${type}(${holds ? `vec4(${value}, 0.0, 1.0)` : "1.0"});`;
    }
    if (this.stage === "fragment" && storage === "out") {
      return `layout(location = ${
        /location\s*=\s*(\d+)/.exec(statement)?.[1] ?? 0
      }) out ${type} ${declarator};`;
    }
    if (!varyings) {
      if (!isColor) this.#coordinates.add(name);
      if (!/^vec[234]$/.test(type) || declarator !== name || this.#coordinates.size > 1) {
        throw new InputError(
          `${place}: only a vertex shader can say what "${name}" holds. Name it in "vertex".`,
        );
      }
      return `${type} ${name} = ${type}(${isColor ? "1.0" : "vec4(blurbench_uv, 0.0, 1.0)"});`;
    }
    // Vulkan matches the two stages by location, and GL by name.
    const explicit = /location\s*=\s*(\d+)/.exec(statement)?.[1];
    if (this.stage === "vertex" && !varyings.has(name)) {
      varyings.set(name, explicit ? Number(explicit) : this.#locations);
      this.#locations += this.#lengthOf(declarator) * Number(/mat(\d)/.exec(type)?.[1] ?? 1);
    }
    const location = explicit ?? varyings.get(name);
    if (location === undefined) {
      throw new InputError(`${place}: the vertex shader does not write "${name}".`);
    }
    return `layout(location = ${location}) ${interpolation}${
      this.stage === "vertex" ? "out" : "in"
    } ${type} ${declarator};`;
  }

  #lengthOf(declarator: string): number {
    const defined = [...this.text.matchAll(/(?:#\s*define\s+|const\s+int\s+)(\w+)[\s=]+(\d+)/g)]
      .map(([, name, value]) => [name, value]);
    const macros = [...defined, ...Object.entries(this.linking.defines)].map((
      [name, value],
    ) => [name, Number(value)]);
    return Math.floor(evaluate(/\[(.*)\]/.exec(declarator)?.[1] ?? 1, Object.fromEntries(macros)));
  }
}
