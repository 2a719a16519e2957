/**
 * Says what each input of a vertex stage holds. One that the file leaves out is known by where it
 * flows: it is changed, and the stage is run to see whether the position or a varying follows.
 *
 * @module
 */
import type { Size } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import { isEqual } from "../../support/json.ts";
import { didYouMean } from "../../support/suggest.ts";
import { evaluate, type Variables } from "./expression.ts";
import type { Attribute } from "./file.ts";
import type { Point, Probe } from "./vertex_probe.ts";
import type { Slot } from "./reflect.ts";

/** The units in which an input holds the target's corners. */
export type Units = Extract<Attribute, string>;

/** What an input holds: the corners in some units, or four constant numbers. */
export type Feed = Units | number[];

/** The target, and which way up the shader's own language has it. */
export interface Viewport extends Size {
  origin?: "bottom-left";
}

/** What is known of a stage's inputs before they are fed. */
export interface Evidence {
  inputs: readonly Slot[];
  /** What the file says that they hold, by name. */
  given: ReadonlyMap<string, Feed>;
  probe: Probe;
  viewport: Viewport;
  /** Whether the fragment stage reads its own position, and so may need no texture coordinate. */
  readsPosition: boolean;
}

/** Where a change to an input shows. */
interface Flow {
  toPosition: boolean;
  toVaryings: boolean;
  /** Whether its third component reaches a varying, as a colour's blue does. */
  isWide: boolean;
}

const WHITE = [1, 1, 1, 1];
/** Values that differ in sign and size, so that a step or an `abs` does not hide a flow. */
const TRIAL = { base: [-0.25, -0.5, 0, 1], moved: [0.75, 1, 0, 1], raised: [-0.25, -0.5, 0.5, 1] };
const CHOICES = '"position" (-1 to 1), "unit" (0 to 1), "pixels", "uv" or a constant';

/** The four numbers that an input holds at a corner, where the target runs from 0 to 1. */
export function valueAt(feed: Feed, [u, v]: Point, viewport: Viewport): number[] {
  if (Array.isArray(feed)) return feed;
  if (feed === "pixels") return [u * viewport.width, v * viewport.height, 0, 1];
  if (feed !== "position") return [u, v, 0, 1];
  return [2 * u - 1, viewport.origin === "bottom-left" ? 2 * v - 1 : 1 - 2 * v, 0, 1];
}

/** A pass's `attributes`, checked and worked out. One number fills every component. */
export function givenFeeds(
  attributes: Record<string, Attribute>,
  inputs: readonly Slot[],
  variables: Variables,
): Map<string, Feed> {
  const feeds = new Map<string, Feed>();
  for (const [name, attribute] of Object.entries(attributes)) {
    // A compiler drops an input that is never read, so only a near miss is taken for a mistake.
    if (!inputs.some((input) => input.name === name)) {
      const unset = inputs.map((input) => input.name).filter((n) => !Object.hasOwn(attributes, n));
      const hint = didYouMean(name, unset);
      if (hint) throw new InputError(`its vertex shader has no input "${name}".${hint}`);
    } else if (typeof attribute === "string") {
      feeds.set(name, attribute);
    } else if (typeof attribute === "number") {
      feeds.set(name, WHITE.map(() => attribute));
    } else {
      const numbers = attribute.map((part) => evaluate(part, variables));
      feeds.set(name, [0, 0, 0, 1].map((unset, index) => numbers[index] ?? unset));
    }
  }
  return feeds;
}

/** What every input holds, by name. One that flows into the position is given as "position". */
export function inferFeeds(evidence: Evidence): Map<string, Feed> {
  const feeds = new Map(evidence.given);
  const open = evidence.inputs.filter(({ name }) => !feeds.has(name));
  const flows = new Map(open.map((input) => [input, flowOf(input, evidence)]));
  if ([...flows.values()].includes(undefined)) {
    if (evidence.inputs.length === 1) return feeds.set(open[0]!.name, "position");
    throw unknownInputs(open, "its vertex shader cannot be followed");
  }
  const having = (test: (flow: Flow) => boolean): Slot[] =>
    open.filter((input) => test(flows.get(input)!));

  const positions = having(({ toPosition }) => toPosition);
  const hasGivenPosition = [...feeds.values()].some((feed) =>
    feed === "position" || feed === "unit" || feed === "pixels"
  );
  if (positions.length > (hasGivenPosition ? 0 : 1)) {
    throw unknownInputs(positions, "several inputs flow into the position");
  }
  const scalars = having(({ toVaryings }) => toVaryings).filter((input) => input.components === 1);
  if (scalars.length > 0) throw unknownInputs(scalars, "one number is no position and no UV");

  for (const input of open) {
    const { toPosition, toVaryings, isWide } = flows.get(input)!;
    if (toPosition) feeds.set(input.name, "position");
    else feeds.set(input.name, toVaryings && !isWide ? "uv" : WHITE);
  }
  // An input that is handed on whole is a colour, unless nothing else can be the UV.
  const wide = having(({ toPosition, isWide }) => isWide && !toPosition);
  const hasCoordinate = evidence.inputs.some((input) =>
    typeof feeds.get(input.name) === "string" && flowOf(input, evidence)?.toVaryings
  );
  if (wide.length === 0 || hasCoordinate) return feeds;
  if (wide.length === 1 && !evidence.readsPosition) return feeds.set(wide[0]!.name, "uv");
  throw unknownInputs(wide, "a colour cannot be told from a UV");
}

/** The error for inputs that only the file can explain. */
export function unknownInputs(inputs: readonly Slot[], cause: string): InputError {
  const names = inputs.map(({ name }) => `"${name}"`).join(" and ");
  return new InputError(`${cause}. In "attributes", set ${names} to ${CHOICES}`);
}

function flowOf(input: Slot, { probe, given }: Evidence): Flow | undefined {
  const [base, moved, raised] = [TRIAL.base, TRIAL.moved, TRIAL.raised].map((value) =>
    probe(0, (slot) => {
      const feed = given.get(slot.name);
      if (slot === input) return value;
      return Array.isArray(feed) ? feed : TRIAL.moved;
    })
  );
  if (!base || !moved || !raised) return undefined;
  return {
    toPosition: !isEqual(base.position, moved.position),
    toVaryings: !isEqual(base.varyings, moved.varyings),
    isWide: !isEqual(base.varyings, raised.varyings),
  };
}
