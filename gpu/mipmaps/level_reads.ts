/**
 * Finds the mip levels at which a shader reads each of its textures.
 *
 * @module
 */
import { valuesOf } from "./constants.ts";
import { type Span, WgslModule } from "./module.ts";

/** One call that looks at a texture. */
export interface LevelRead {
  /** The texture's `@binding`. */
  binding: number;
  /** The levels that it may name. "implicit" is a sample whose level comes from its derivatives. */
  levels: number[] | "any" | "implicit";
  /** It asks for a size or a count, and fetches no texel. */
  isQuery: boolean;
}

/** For each of WGSL's texture functions: which argument is the level, or else what it reads. */
const LEVELS = new Map<string, number | LevelRead["levels"]>([
  ["textureSampleLevel", 3],
  ["textureLoad", 2],
  ["textureDimensions", 1],
  ["textureSample", "implicit"],
  ["textureSampleBias", "any"],
  ["textureSampleGrad", "any"],
  ["textureNumLevels", "any"],
  ["textureSampleBaseClampToEdge", [0]],
  ["textureGather", [0]],
]);
const QUERIES = ["textureDimensions", "textureNumLevels"];

/** The reads that an entry point can reach. Throws for text that is not WGSL. */
export function levelReads(code: string, stage: string, entryPoint?: string): LevelRead[] {
  const module = new WgslModule(code, stage, entryPoint);
  return module.calls.flatMap(({ callee, args }) => {
    const rule = LEVELS.get(callee);
    // `textureGather` takes a component first. The others take the texture first.
    const texture = args[callee === "textureGather" ? 1 : 0];
    if (rule === undefined || !texture || module.functions.has(callee)) return [];
    const levels = typeof rule === "number" ? levelsNamed(module, args[rule]) : rule;
    const isQuery = QUERIES.includes(callee);
    return bindingsOf(module, texture).map((binding) => ({ binding, levels, isQuery }));
  });
}

function levelsNamed(module: WgslModule, argument?: Span): LevelRead["levels"] {
  return argument ? valuesOf(module, argument) ?? "any" : [0];
}

/** The bindings that a texture argument may be, through any functions that hand it on. */
function bindingsOf(module: WgslModule, { from }: Span): number[] {
  let name = from;
  while (module.tokens.text(name) === "(") name++;
  const passed = module.argumentsFor(name);
  if (passed) return passed.flatMap((argument) => bindingsOf(module, argument));
  const binding = module.bindings.get(module.tokens.text(name));
  return binding === undefined ? [...module.bindings.values()] : [binding];
}
