import { join } from "node:path";
import type { BenchContext } from "../../bench/context.ts";
import { measureGate } from "../../bench/gate/measure.ts";
import type { Policy } from "../../bench/gate/policy.ts";
import type { Comparison } from "../../bench/results/comparison.ts";
import { Checkout } from "../../ci/gate/checkout.ts";
import { sidesOf } from "../../ci/gate/sides.ts";
import { AS_TEST } from "../../ci/gate/testing.ts";
import { git } from "../../ci/git.ts";
import { CONFIG_FILE } from "../../config/config.ts";
import type { SuiteFlags } from "../../config/suite.ts";
import type { Filter } from "../../filters/filter.ts";
import { runCli } from "../commands.ts";
import { type Edit, filesOf, type Mutation, type Subject } from "./mutation.ts";
import { outcomeOf } from "./outcome.ts";

/** The shader that `blurbench init` is given. */
const SHADERS: Record<Subject, string> = {
  separable: "separable.frag",
  pyramid: "pyramid.frag",
  compute: "compute.wgsl",
};

/** A user's repository, with one subject and all that `blurbench init` writes for it committed. */
export class Project implements Disposable {
  readonly path: string = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "blurbench-subject-" }));
  #checkout?: Checkout;
  /** The base's filters as first loaded, so that their parameters are calibrated only once. */
  readonly #baseFilters = new Map<string, Filter>();

  private constructor(readonly subject: Subject) {}

  /** Makes the repository in a temporary folder. */
  static async of(subject: Subject): Promise<Project> {
    const project = new Project(subject);
    const cwd = project.path;
    try {
      project.write([]);
      runCli(`init ${SHADERS[subject]}`, { cwd });
      await git(cwd, ["init", "-b", "main"]);
      await git(cwd, ["add", "."]);
      await git(cwd, [...AS_TEST, "commit", "-m", "Add a blur"]);
      return project;
    } catch (error) {
      project[Symbol.dispose]();
      throw error;
    }
  }

  /** Makes the working tree the committed subject with some edits. */
  write(edits: readonly Edit[]): void {
    for (const [name, text] of filesOf(this.subject, edits)) {
      Deno.writeTextFileSync(join(this.path, name), text);
    }
  }

  /**
   * What `blurbench gate --base HEAD` finds in a mutation, on a device that gates share. A rewrite
   * gets the whole gate. A fault is spared the slow stages that could only add failures: timing,
   * the config's built-in filters, and artefacts unless it passes without them.
   */
  async gate(context: BenchContext, mutation: Mutation): Promise<Comparison> {
    this.write(mutation.edits);
    if (!mutation.isFault) return await this.compare(context);
    const filters = [this.subject];
    const brief = await this.compare(context, { filters, artefacts: false }, { seconds: 0 });
    if (outcomeOf(mutation, brief) === "caught") return brief;
    return await this.compare(context, { filters }, { seconds: 0 });
  }

  /** Gates the working tree against the commit. `flags` and `policy` are laid over the config. */
  async compare(
    context: BenchContext,
    flags: SuiteFlags = {},
    policy: Policy = {},
  ): Promise<Comparison> {
    const config = join(this.path, CONFIG_FILE);
    if (!this.#checkout) {
      this.#checkout = await Checkout.of(this.path, "HEAD");
      await this.#checkout.fill();
    }
    const gate = await sidesOf({ config, ...flags }, this.#checkout);
    const { suite } = gate.sides[0];
    suite.filters = suite.filters.map((filter) => {
      if (!this.#baseFilters.has(filter.id)) this.#baseFilters.set(filter.id, filter);
      return this.#baseFilters.get(filter.id)!;
    });
    const { comparison, lost } = await measureGate(context, {
      ...gate,
      policy: { ...gate.policy, ...policy },
    });
    if (lost) throw new Error(`The device was lost: ${lost.reason}`);
    return comparison;
  }

  [Symbol.dispose](): void {
    this.#checkout?.[Symbol.dispose]();
    Deno.removeSync(this.path, { recursive: true });
  }
}
