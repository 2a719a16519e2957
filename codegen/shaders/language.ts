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
  /** Declares a vector that does not change. Its length is 2 by default. */
  constant(name: string, value: string, length?: number): string;
  /** Declares `sum` as zero. */
  zeroSum: string;
  /** Defines `inside(uv, texel)`, which fades a sample at a transparent border. */
  inside: string[];
  /**
   * Defines `cubicReads(place, texel)`, which gives a 3-vector: the coordinates along one axis of the
   * two bilinear reads that make up a cubic B-spline, and the second one's weight.
   */
  cubicReads: string[];
  /** Defines `name(value)`, which adds to a 4-vector's bits and masks them. Both list four integers. */
  rounding(name: string, addends: string, masks: string): string[];
  /** One bilinear sample of the top mip level. */
  sample(texture: string, uv: string): string;
  /** The texel that has the target texel's column and row, unfiltered. */
  load(texture: string): string;
  /** Its shader in a dynamic export. */
  dynamic: DynamicShader;
}

/** The one shader of a blur that takes its σ and size at run time. */
export interface DynamicShader {
  /** The name of its file. */
  file: string;
  /** Its text, less shared functions, or in C's family, how to make an array a block of uniforms. */
  source: string | { uniformBlock(declaration: string): string };
  /** Its row in the table of `blur.md`, as Markdown. */
  guide: { version?: string; stages: string; sampler: string; texture: string; uniforms: string };
}

/** The function to run, and the macro that must be defined for it to exist. */
export interface Selector {
  entryPoint: string;
  define?: string;
}

/** `Language.cubicReads` for a language of C's family, which has this type for a 3-vector. */
export function cubicReadsInC(vector3: string): string[] {
  return [
    `${vector3} cubicReads(float place, float texel) {`,
    "  float at = place / texel - 0.5;",
    "  float first = floor(at);",
    "  float f = at - first;",
    "  float second = 0.6666667 + f * f * (0.5 * f - 1.0);",
    "  float fourth = 0.1666667 * f * f * f;",
    "  float farWeight = 0.1666667 + f * (0.5 + f * (0.5 - 0.3333333 * f));",
    "  float nearRead = first - 0.5 + second / (1.0 - farWeight);",
    "  float farRead = first + 1.5 + fourth / farWeight;",
    `  return ${vector3}(nearRead * texel, farRead * texel, farWeight);`,
    "}",
  ];
}

/** Lines, one level further in. */
export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
