/**
 * Gives a pass's own vertex stage what an engine would: its inputs, its count and its triangles.
 * All of that goes into a generated entry point, so a plan needs no vertex buffers.
 *
 * @module
 */
import type { FragmentPass, Rect } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import {
  type Evidence,
  type Feed,
  givenFeeds,
  inferFeeds,
  type Units,
  unknownInputs,
  valueAt,
  type Viewport,
} from "./attributes.ts";
import type { Variables } from "./expression.ts";
import type { PassSpec } from "./file.ts";
import type { PassShaders } from "./reflect.ts";
import { cornersOf, type Draw, drawsFor, seemsToCover, trianglesOf } from "./topology.ts";
import { assumedMatrices } from "./uniforms.ts";
import { type Point, type Probe, type ProbeBindings, probesOf } from "./vertex_probe.ts";
import { type VertexStage, vertexStageOf } from "./vertex_stage.ts";

/** One repeat of a pass that has a vertex stage. */
export interface VertexPass {
  spec: PassSpec;
  shaders: PassShaders;
  variables: Variables;
  /** What the vertex stage is bound to. */
  bindings: ProbeBindings;
  viewport: Viewport;
  /** The texels that must be drawn, from the viewport's corner, where that is not all of them. */
  needed?: Rect;
}

interface ParsedStage {
  stage: VertexStage;
  probeWith(bindings: ProbeBindings): Probe;
}

const ENTRY_POINT = "blurbench_vertex";
const POSITION_UNITS: readonly Units[] = ["position", "unit", "pixels"];
/** How far a corner may land from the target's, in clip space, by rounding alone. */
const CORNER_SLACK = 1e-5;

const parsedStages = new WeakMap<PassShaders, ParsedStage>();

/** A pass's vertex stage, ready to be drawn as a list of triangles. */
export function fedVertexStage(pass: VertexPass): FragmentPass["vertex"] {
  const { spec, shaders, variables, viewport } = pass;
  const { stage, probeWith } = parsed(shaders);
  const evidence: Evidence = {
    inputs: stage.inputs,
    given: givenFeeds(spec.attributes ?? {}, stage.inputs, variables),
    probe: probeWith(pass.bindings),
    viewport,
    readsPosition: Boolean(shaders.main.readsPosition),
  };
  const feeds = withPositionUnits(inferFeeds(evidence), evidence, pass);
  const isFed = [...feeds.values()].some((feed) => typeof feed === "string");
  const draws = drawsFor(spec, isFed);
  const positionOf = (index: number): Point | undefined =>
    evidence.probe(index, ({ name }) => feeds.get(name) as number[])?.position;
  const covering = isFed ? undefined : draws.find((draw) => seemsToCover(draw, positionOf));
  const draw = covering ?? draws[0]!;

  const count = 3 * trianglesOf(draw).length;
  if (stage.inputs.length === 0 && draw.topology === "triangle-list") {
    return { code: shaders.vertex!.code, entryPoint: shaders.vertex!.entryPoint, count };
  }
  return { code: wrapped(stage, { feeds, draw, viewport }), entryPoint: ENTRY_POINT, count };
}

function parsed(shaders: PassShaders): ParsedStage {
  if (!parsedStages.has(shaders)) {
    const stage = vertexStageOf(shaders.vertex!);
    const read = stage.varyings.filter((varying) =>
      shaders.main.inputs?.some(({ location }) => location === varying.location)
    );
    parsedStages.set(shaders, { stage, probeWith: probesOf(stage, read) });
  }
  return parsedStages.get(shaders)!;
}

/** The feeds, with an inferred position in the units that put its corners on the target's. */
function withPositionUnits(
  feeds: Map<string, Feed>,
  { inputs, given, probe, viewport }: Evidence,
  { spec, shaders, needed }: VertexPass,
): Map<string, Feed> {
  const position = inputs.find(({ name }) => feeds.get(name) === "position" && !given.has(name));
  if (!position) return feeds;
  const covering: { tried: Map<string, Feed>; area: number }[] = [];
  for (const units of POSITION_UNITS) {
    const tried = new Map(feeds).set(position.name, units);
    const [first, last] = [0, 1].map((side) =>
      probe(3 * side, ({ name }) => valueAt(tried.get(name)!, [side, side], viewport))?.position
    );
    if (!first || !last) return feeds;
    const spansTarget = range(2).every((axis) =>
      Math.abs(Math.abs(first[axis]!) - 1) < CORNER_SLACK &&
      Math.abs(first[axis]! + last[axis]!) < 2 * CORNER_SLACK
    );
    if (spansTarget) return tried;
    if (needed && covers([first, last], needed, viewport)) {
      covering.push({ tried, area: Math.abs((last[0] - first[0]) * (last[1] - first[1])) });
    }
  }
  // A panel's quad is the smallest that holds what is drawn.
  const [tightest] = covering.sort((a, b) => a.area - b.area);
  if (tightest) return tightest.tried;
  // Corners beyond the target do no harm, unless a UV is tied to them or a projection is missing.
  const matrices = assumedMatrices(shaders).filter((name) => spec.uniforms?.[name] === undefined);
  if (matrices.length === 0 && ![...feeds.values()].includes("uv")) return feeds;
  const suspects = matrices.length > 0 ? `, such as ${matrices.join(" and ")}` : "";
  const place = needed ? "over its scissor or region" : "on the target's corners";
  throw unknownInputs(
    [position],
    `its vertex shader puts no usual quad ${place}: check its "uniforms"${suspects}`,
  );
}

/** Whether the quad between two corners in clip space holds the centres of some texels. */
function covers(corners: readonly Point[], texels: Rect, { width, height }: Viewport): boolean {
  const spans = (ends: number[], start: number, length: number): boolean =>
    Math.min(...ends) <= start + 0.5 && Math.max(...ends) >= start + length - 0.5;
  return spans(corners.map(([x]) => width * (1 + x) / 2), texels.x, texels.width) &&
    spans(corners.map(([, y]) => height * (1 - y) / 2), texels.y, texels.height);
}

/** The module, with an entry point that looks up each vertex's index and inputs. */
function wrapped(
  stage: VertexStage,
  { feeds, draw, viewport }: { feeds: Map<string, Feed>; draw: Draw; viewport: Viewport },
): string {
  const order = trianglesOf(draw).flat().map((index) => `${index}u`);
  const vector = (numbers: number[]): string =>
    `vec4f(${numbers.map((number) => number.toExponential()).join(", ")})`;
  const tables: string[] = [];
  const call = stage.call("blurbench_order[blurbench_n]", ({ name, location }) => {
    const feed = feeds.get(name)!;
    if (Array.isArray(feed)) return vector(feed);
    const values = cornersOf(draw).map((corner) => vector(valueAt(feed, corner, viewport)));
    tables.push(`var blurbench_input${location} = array(${values.join(", ")});`);
    return `blurbench_input${location}[blurbench_order[blurbench_n]]`;
  });
  return `${stage.code}
@vertex fn ${ENTRY_POINT}(@builtin(vertex_index) blurbench_n: u32) -> ${stage.returns} {
  var blurbench_order = array(${order.join(", ")});
  ${tables.join("\n  ")}
  return ${call};
}`;
}
