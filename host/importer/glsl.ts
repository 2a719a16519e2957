/**
 * Translates a pass's GLSL to WGSL.
 *
 * @module
 */
import type { UniformValue } from "../../plugins/pipeline/file.ts";
import type { ShaderRequest } from "../../plugins/pipeline/pipeline.ts";
import { type PassShaders, reflect, type Shader } from "../../plugins/pipeline/reflect.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import type { GlslCompiler } from "./glsl_compiler.ts";
import type { SourceLine } from "./includes.ts";
import { RENAMED, toVulkanGlsl, type VulkanGlsl } from "./vulkan_glsl.ts";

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

/** The fragment stage in one file's lines, and the vertex stage in another's. */
export function translateGlsl(
  compile: GlslCompiler,
  sources: { main: SourceLine[]; vertex?: SourceLine[] },
  { defines, attributes }: Pick<ShaderRequest, "defines" | "attributes">,
): PassShaders {
  const linking = { defines, attributes, varyings: sources.vertex && new Map() };
  const stageOf = (lines: SourceLine[], stage: "vertex" | "fragment"): VulkanGlsl => {
    const rewritten = toVulkanGlsl(lines, stage, linking);
    try {
      return { ...rewritten, source: withOneUniform(compile(rewritten.source, stage)) };
    } catch (error) {
      throw new InputError(explained(messageOf(error), lines));
    }
  };
  const vertex = sources.vertex && stageOf(sources.vertex, "vertex");
  const toy = asShadertoy(sources.main);
  const fragment = stageOf(toy?.lines ?? sources.main, "fragment");
  const main = withOwnNames(reflect(fragment.source, { stages: ["fragment"] })!, {
    ...toy?.defaults,
    ...fragment.defaults,
  });
  if (!vertex) return { main };
  const reflected = reflect(vertex.source, {
    stages: ["vertex"],
    firstBinding: main.resources.length,
  })!;
  return {
    main,
    vertex: { ...withOwnNames(reflected, vertex.defaults), vertices: vertex.hasAttributes ? 6 : 3 },
  };
}

function asShadertoy(
  lines: SourceLine[],
): { lines: SourceLine[]; defaults: Record<string, UniformValue> } | undefined {
  const text = lines.map((line) => line.text).join("\n");
  if (!/\bmainImage\s*\(/.test(text) || /\bvoid\s+main\s*\(/.test(text)) return undefined;
  const used = Object.entries(SHADERTOY).filter(([name]) => new RegExp(`\\b${name}\\b`).test(text));
  const undeclared = used.filter(([name]) => !new RegExp(`uniform[^;]*\\b${name}\\b`).test(text));
  const around = (code: string): SourceLine => ({ text: code, place: lines.at(-1)!.place });
  return {
    lines: [
      ...undeclared.map(([name, [type]]) => around(`uniform ${type} ${name};`)),
      ...lines,
      around(
        "void main() { vec4 color = vec4(0.0, 0.0, 0.0, 1.0); mainImage(color, gl_FragCoord.xy); gl_FragColor = color; }",
      ),
    ],
    defaults: Object.fromEntries(
      used.flatMap(([name, [, value]]) => value === undefined ? [] : [[name, value]]),
    ),
  };
}

/** A stage may bind only 12 uniform buffers, and each loose uniform has become one. */
function withOneUniform(code: string): string {
  const members: string[] = [];
  const rest = code.replace(
    /@group\(\d+\)\s*@binding\(\d+\)\s*var<uniform>\s*(\w+)\s*:\s*(\w+);/g,
    (_, name, type) => (members.push(`${name}: ${type}`), ""),
  );
  if (members.length === 0) return code;
  const names = new RegExp(
    `(?<![.\\w])(${members.map((member) => member.split(":")[0]).join("|")})\\.`,
    "g",
  );
  return `${rest.replace(names, "blurbench_uniforms.$1.")}
struct BlurbenchUniforms { ${members.map((member) => `@align(16) ${member}`).join(", ")} }
@group(0) @binding(63) var<uniform> blurbench_uniforms: BlurbenchUniforms;\n`;
}

/** Takes off what was added to names that GLSL or WGSL keeps for itself. */
function withOwnNames(shader: Shader, defaults: Record<string, UniformValue>): Shader {
  const own = (name: string): string => name.replace(new RegExp(`${RENAMED}$`), "");
  const resources = shader.resources.map((resource) => ({
    ...resource,
    name: own(resource.name),
    ...resource.kind === "uniform" &&
      { uniforms: resource.uniforms.map((uniform) => ({ ...uniform, name: own(uniform.name) })) },
  }));
  return {
    ...shader,
    resources,
    defaults: Object.fromEntries(
      Object.entries(defaults).map(([name, value]) => [own(name), value]),
    ),
  };
}

/** The compiler's first error, at the author's file and line. */
function explained(log: string, lines: readonly SourceLine[]): string {
  const [, line, message] = /ERROR: \d+:(\d+): (.*)/.exec(log) ?? [];
  const { place } = lines[Number(line) - 1] ?? lines.at(-1)!;
  if (!message) {
    return `${place.replace(/:\d+$/, "")}: it cannot be translated to WGSL: ${
      log.trim().slice(0, 300)
    }`;
  }
  if (message.includes("blurbench_main")) {
    return `${place}: there is no main or mainImage function.`;
  }
  return `${place}: ${
    message.replaceAll("blurbench_texture", "texture").replaceAll(RENAMED, "").trim()
  }`;
}
