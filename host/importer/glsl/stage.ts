/**
 * One stage of a pass, parsed, with what it declares and uses.
 *
 * @module
 */
import type { PreprocessedStage, StageName } from "../source/preprocess.ts";
import { Constants } from "./constants.ts";
import { type CompleteUnit, parseStage } from "./environment.ts";
import { Calls } from "./functions.ts";
import { functionName, type Node, reachedNames, setsWorkgroupSize } from "./syntax.ts";
import { type Variable, variablesOf } from "./variables.ts";

/** A stage, ready to be linked and written. */
export class ParsedStage {
  readonly unit: CompleteUnit;
  readonly constants: Constants;
  /** The variables that each statement at file scope declares. */
  readonly declared: Map<Node, Variable[]>;
  readonly variables: Variable[];
  /** The functions that `main` never reaches. */
  readonly unreached: Set<Node>;
  readonly calls: Calls;
  readonly #reached: Map<string, Node>;

  constructor(
    readonly source: PreprocessedStage,
    readonly stage: StageName,
    readonly file: string,
  ) {
    this.unit = parseStage(source.lines, stage, file);
    const { statements } = this.unit;
    this.constants = new Constants(this.unit);
    this.declared = new Map(statements.map((statement) => [statement, variablesOf(statement)]));
    this.variables = [...this.declared.values()].flat();
    this.#reached = reachedNames(this.unit, "main");
    this.unreached = new Set(
      statements.filter((one) => !this.#reached.has(functionName(one) ?? "main")),
    );
    this.calls = new Calls(this.unit);
  }

  /** Whether it states a workgroup size, as only a compute shader does. */
  get hasWorkgroupSize(): boolean {
    return this.unit.statements.some(setsWorkgroupSize);
  }

  /** Whether any code that runs names a variable. */
  uses({ name, members }: Variable): boolean {
    return name ? this.#reached.has(name) : members!.some((member) => this.uses(member));
  }
}
