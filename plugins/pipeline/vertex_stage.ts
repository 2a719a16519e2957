/**
 * Turns a vertex stage into a plain function, which generated WGSL calls with inputs of its choice.
 *
 * @module
 */
// @ts-types="wgsl_reflect"
import {
  type ArgumentInfo,
  type StructInfo,
  WgslReflect,
} from "wgsl_reflect/wgsl_reflect.module.js";
import { Tokens } from "../../gpu/counting/tokens.ts";
import { InputError } from "../../support/errors.ts";
import { locationsOf, type Shader, type Slot } from "./reflect.ts";
import { attributesOf } from "./wgsl_attributes.ts";

/** A vertex stage that can be called. */
export interface VertexStage {
  /** The module, in which the stage is a plain function. */
  code: string;
  inputs: Slot[];
  varyings: Slot[];
  /** The member of its result that is the position, unless the position is all of it. */
  positionMember?: string;
  /** Its result's type, as an entry point declares it. */
  returns: string;
  /** WGSL that calls it, given WGSL for the vertex's index and for each input as a `vec4f`. */
  call(index: string, valueOf: (input: Slot) => string): string;
}

/** An argument, or a member of a struct. */
type Declared = Pick<ArgumentInfo, "name" | "type" | "attributes">;

/** A reflected vertex shader, made callable. */
export function vertexStageOf({ code, entryPoint, inputs: named = [] }: Shader): VertexStage {
  const entry = new WgslReflect(code).entry.vertex.find(({ name }) => name === entryPoint)!;
  const inputs = locationsOf(entry.inputs).map((input) => ({
    ...input,
    name: (named.find(({ location }) => location === input.location) ?? input).name,
  }));
  const position = entry.outputs.find(({ location }) => location === "position");
  if (!position) throw new InputError("its vertex shader gives no position");
  const isStruct = entry.returnType!.isStruct;
  return {
    code: withPlainFunction(code, entryPoint),
    inputs,
    varyings: locationsOf(entry.outputs),
    positionMember: isStruct ? position.name : undefined,
    returns: isStruct ? entry.returnType!.name : "@builtin(position) vec4f",
    call(index, valueOf): string {
      const argumentFor = ({ name, type, attributes }: Declared): string => {
        if (type.isStruct) {
          return `${type.name}(${(type as StructInfo).members.map(argumentFor).join(", ")})`;
        }
        const builtin = attributes?.find((attribute) => attribute.name === "builtin");
        if (builtin) return builtin.value === "vertex_index" ? index : "0u";
        const { location } = entry.inputs.find((input) => input.name === name)!;
        const input = inputs.find((slot) => slot.location === Number(location))!;
        return `${input.type}(${valueOf(input)}.${"xyzw".slice(0, input.components)})`;
      };
      return `${entryPoint}(${entry.arguments.map(argumentFor).join(", ")})`;
    },
  };
}

/** The module without the attributes of one function, of its arguments and of its result. */
function withPlainFunction(code: string, name: string): string {
  const tokens = new Tokens(code);
  const keyword = tokens.indicesOf("fn").find((at) => tokens.text(at + 1) === name)!;
  const body = tokens.next("{", keyword);
  const own = attributesOf(tokens).filter(({ subject }) => subject >= keyword && subject < body);
  return tokens.replaced(own.map(({ from, to }) => ({ from, to, text: "" })));
}
