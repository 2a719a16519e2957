/**
 * The numbers that we use from the SPIR-V specification, §3, by their names there.
 *
 * @module
 */

/** Opcodes. */
export const Op = {
  Name: 5,
  ExtInstImport: 11,
  ExtInst: 12,
  TypeBool: 20,
  TypeInt: 21,
  TypeFloat: 22,
  TypeVector: 23,
  TypeMatrix: 24,
  TypeFunction: 33,
  Constant: 43,
  ConstantComposite: 44,
  Function: 54,
  FunctionParameter: 55,
  FunctionEnd: 56,
  FunctionCall: 57,
  Variable: 59,
  Load: 61,
  Store: 62,
  AccessChain: 65,
  Decorate: 71,
  VectorExtractDynamic: 77,
  VectorInsertDynamic: 78,
  VectorShuffle: 79,
  CompositeConstruct: 80,
  CompositeExtract: 81,
  CompositeInsert: 82,
  CopyObject: 83,
  Transpose: 84,
  SampledImage: 86,
  ImageRead: 98,
  Image: 100,
  ConvertFToU: 109,
  ConvertUToF: 112,
  Bitcast: 124,
  SNegate: 126,
  IAdd: 128,
  FMul: 133,
  Dot: 148,
  Select: 169,
  UGreaterThan: 172,
  ULessThan: 176,
  ShiftRightLogical: 194,
  ShiftLeftLogical: 196,
  BitwiseOr: 197,
  BitwiseAnd: 199,
  Not: 200,
  DPdx: 207,
  FwidthCoarse: 215,
  Label: 248,
  ReturnValue: 254,
} as const;

/** What `OpDecorate` can say of an id. */
export const Decoration = { RelaxedPrecision: 0, BuiltIn: 11 } as const;

/** Where a variable lives. */
export const StorageClass = { Output: 3 } as const;

/** The extended instructions of `GLSL.std.450`. */
export const GlslStd450 = { RoundEven: 2 } as const;
