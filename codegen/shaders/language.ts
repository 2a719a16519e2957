/** What differs between shading languages. Every argument is code, never users' text. */
export interface Language {
  /** Its name on the command line. */
  name: string;
  /** Its files' extension, with no dot. In capitals, it is the language's title in the help. */
  extension: string;
  /** Lines that must begin the file. */
  preamble: string[];
  /** How to compile and bind the file, for its header. */
  usage: string;
  /** The sampler's binding. There is none where each texture carries its own sampler. */
  samplerBinding?: number;
  /** The binding of a pass's first source. The others follow it. */
  firstSourceBinding: number;
  /** The type of a vector of floats. */
  vector(length: number): string;
  /** How a host picks the stage called `name`. */
  selector(name: string): Selector;
  /** The vertex stage, which covers the target with one triangle. */
  vertexStage(name: string): string[];
  /** Declares the sampler and the textures. */
  resources(sources: readonly { variable: string; binding: number }[]): string[];
  /** Declares a constant array of 3-vectors. Without it, every tap gets its own line. */
  table?(name: string, rows: string[]): string[];
  /** A fragment stage that outputs the `sum` of `body`, after the tables that it uses. */
  fragmentStage(name: string, body: string[], tables: string[]): string[];
  /** The centre of the target texel, in texels. */
  position: string;
  /** Declares `name` as the size of one texel of `texture`, in texture coordinates. */
  texelSize(name: string, texture: string): string;
  /** Declares a 2-vector that does not change. */
  constant(name: string, value: string): string;
  /** Declares `sum` as zero. */
  zeroSum: string;
  /** Defines `inside(uv, texel)`, which fades a sample at a transparent border. */
  inside: string[];
  /** One bilinear sample of the top mip level. */
  sample(texture: string, uv: string): string;
  /** Its shader in a dynamic export. */
  dynamic: DynamicShader;
}

/** The one shader of a blur that takes its σ and size at run time. */
export interface DynamicShader {
  /** The name of its file. */
  file: string;
  /** Its whole text, or for a language of C's family, how to make an array a block of uniforms. */
  source: string | { uniformBlock(declaration: string): string };
  /** Its row in the table of `blur.md`, as Markdown. */
  guide: { version?: string; stages: string; sampler: string; texture: string; uniforms: string };
}

/** The function to run, and the macro that must be defined for it to exist. */
export interface Selector {
  entryPoint: string;
  define?: string;
}

/** Lines, one level further in. */
export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
