/**
 * Translates a pass's GLSL to WGSL.
 *
 * @module
 */
import type { UniformValue } from "../../plugins/pipeline/file.ts";
import type { ShaderRequest } from "../../plugins/pipeline/plan_builder.ts";
import { type PassShaders, reflect, type Shader } from "../../plugins/pipeline/reflect.ts";
import { messageOf } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import { type GlslCompiler, loadGlslCompiler } from "./glsl_compiler.ts";
import type { Linking } from "./glsl_declarations.ts";
import { linesOf, readWithIncludes, type SourceLine } from "./includes.ts";
import { withLowPrecision } from "./spirv/low_precision.ts";
import { compileError, type Translator } from "./translator.ts";
import { RENAMED, TEXTURE_FUNCTION, toVulkanGlsl, type VulkanGlsl } from "./vulkan_glsl.ts";

/** What Shadertoy declares for a shader, and what each holds here. */
const SHADERTOY: Record<string, [type: string, value?: UniformValue]> = {
  iResolution: ["vec3", ["targetWidth", "targetHeight", 1]],
  iChannelResolution: ["vec3[4]", ["width", "height", 1]],
  iTime: ["float", 0],
  iTimeDelta: ["float", 0],
  iFrame: ["int", 0],
  iMouse: ["vec4", [0, 0, 0, 0]],
  ...Object.fromEntries(range(4).map((n) => [`iChannel${n}`, ["sampler2D"]])),
};

/** A stage whose `source` is WGSL. */
interface TranslatedStage extends VulkanGlsl {
  /** Whether it rounds any value to 16 bits. */
  isRounded: boolean;
}

/** Starts the compiler, and gives what translates a pass with it. */
export async function loadGlslTranslator(): Promise<Translator> {
  const compiler = await loadGlslCompiler();
  return (request, pipelinePath) => {
    const prelude = request.prelude ? linesOf(request.prelude, `${pipelinePath}, prelude`) : [];
    const read = (path: string): SourceLine[] => [...prelude, ...readWithIncludes(path)];
    const main = read(request.shader);
    const vertex = request.vertex ? read(request.vertex) : undefined;
    return translateGlsl(compiler, { main, vertex }, request);
  };
}

/** Translates a fragment shader, and the vertex shader that feeds it if there is one. */
function translateGlsl(
  compiler: GlslCompiler,
  sources: { main: SourceLine[]; vertex?: SourceLine[] },
  { defines, attributes, lowPrecision }: ShaderRequest,
): PassShaders {
  const linking = { defines, attributes, varyings: sources.vertex && new Map() };
  const stageOf = (lines: SourceLine[], stage: "vertex" | "fragment"): TranslatedStage => {
    const rewritten = toVulkanGlsl(lines, stage, linking);
    const roundedWith = (precisions: Linking["precisions"]): Uint32Array | undefined => {
      const { source } = toVulkanGlsl(lines, stage, { ...linking, precisions });
      return withLowPrecision(compiler.toSpirv(source, stage), TEXTURE_FUNCTION);
    };
    try {
      // The defaults count only in a stage that asks for 16 bits itself.
      const rounded = lowPrecision && roundedWith("stated") && roundedWith("all");
      const code = compiler.toWgsl(rounded || compiler.toSpirv(rewritten.source, stage));
      return { ...rewritten, source: withOneUniform(code), isRounded: Boolean(rounded) };
    } catch (error) {
      throw compileError(explained(messageOf(error), lines));
    }
  };
  const vertex = sources.vertex && stageOf(sources.vertex, "vertex");
  const shadertoy = asShadertoy(sources.main);
  const fragment = stageOf(shadertoy?.lines ?? sources.main, "fragment");
  const main = withOriginalNames(reflect(fragment.source, { stages: ["fragment"] })!, {
    ...shadertoy?.defaults,
    ...fragment.defaults,
  });
  const rounding = fragment.isRounded || vertex?.isRounded ? { isRounded: true } : {};
  if (!vertex) return { main, ...rounding };
  const reflected = reflect(vertex.source, {
    stages: ["vertex"],
    firstBinding: main.resources.length,
  })!;
  return {
    main,
    ...rounding,
    vertex: {
      ...withOriginalNames(reflected, vertex.defaults),
      vertices: vertex.hasAttributes ? 6 : 3,
    },
  };
}

/** If a shader is written for Shadertoy, it with the declarations and `main` that the site adds. */
function asShadertoy(
  lines: SourceLine[],
): { lines: SourceLine[]; defaults: Record<string, UniformValue> } | undefined {
  const text = lines.map((line) => line.text).join("\n");
  if (!/\bmainImage\s*\(/.test(text) || /\bvoid\s+main\s*\(/.test(text)) return undefined;
  const used = Object.entries(SHADERTOY).filter(([name]) => new RegExp(`\\b${name}\\b`).test(text));
  const undeclared = used.filter(([name]) => !new RegExp(`uniform[^;]*\\b${name}\\b`).test(text));
  const addedLine = (code: string): SourceLine => ({ text: code, place: lines.at(-1)!.place });
  return {
    lines: [
      ...undeclared.map(([name, [type]]) => addedLine(`uniform ${type} ${name};`)),
      ...lines,
      addedLine(
        "void main() { vec4 color = vec4(0.0, 0.0, 0.0, 1.0); mainImage(color, gl_FragCoord.xy); gl_FragColor = color; }",
      ),
    ],
    defaults: Object.fromEntries(
      used.flatMap(([name, [, value]]) => value === undefined ? [] : [[name, value]]),
    ),
  };
}

/** Joins the uniform buffers, since each loose uniform has become one and a stage may bind 12. */
function withOneUniform(code: string): string {
  const members: string[] = [];
  const rest = code.replace(
    /@group\(\d+\)\s*@binding\(\d+\)\s*var<uniform>\s*(\w+)\s*:\s*(\w+);/g,
    (_, name, type) => {
      members.push(`${name}: ${type}`);
      return "";
    },
  );
  if (members.length === 0) return code;
  const alternatives = members.map((member) => member.split(":")[0]).join("|");
  const names = new RegExp(`(?<![.\\w])(${alternatives})\\.`, "g");
  return `${rest.replace(names, "blurbench_uniforms.$1.")}
struct BlurbenchUniforms { ${members.map((member) => `@align(16) ${member}`).join(", ")} }
@group(0) @binding(63) var<uniform> blurbench_uniforms: BlurbenchUniforms;\n`;
}

/** Takes off what was added to names that GLSL or WGSL keeps for itself. */
function withOriginalNames(shader: Shader, defaults: Record<string, UniformValue>): Shader {
  const original = (name: string): string => name.replace(new RegExp(`${RENAMED}$`), "");
  const resources = shader.resources.map((resource) => {
    const name = original(resource.name);
    if (resource.kind !== "uniform") return { ...resource, name };
    const uniforms = resource.uniforms.map((uniform) => ({
      ...uniform,
      name: original(uniform.name),
    }));
    return { ...resource, name, uniforms };
  });
  return {
    ...shader,
    resources,
    defaults: Object.fromEntries(
      Object.entries(defaults).map(([name, value]) => [original(name), value]),
    ),
  };
}

/** The compiler's first error, at the author's file and line. */
function explained(log: string, lines: readonly SourceLine[]): string {
  const [, line, message] = /ERROR: \d+:(\d+): (.*)/.exec(log) ?? [];
  const { place } = lines[Number(line) - 1] ?? lines.at(-1)!;
  if (!message) {
    const file = place.replace(/:\d+$/, "");
    return `${file}: it cannot be translated to WGSL: ${log.trim().slice(0, 300)}`;
  }
  if (message.includes("blurbench_main")) {
    return `${place}: there is no main or mainImage function.`;
  }
  const inAuthorsNames = message.replaceAll(TEXTURE_FUNCTION, "texture").replaceAll(RENAMED, "");
  return `${place}: ${inAuthorsNames.trim()}`;
}
