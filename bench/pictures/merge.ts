import { unique } from "../../support/numbers.ts";
import { byNearness, settingsOf } from "../results/case.ts";
import {
  type CardPictures,
  type Pictures,
  referenceKey,
  type ScenePictures,
  scenesIn,
  viewerKey,
  type ViewerPictures,
  viewersIn,
} from "../results/pictures.ts";

/** The pictures of a run's shards, as those of the joined run of that date. */
export function mergePictures(shards: readonly Pictures[], date: string): Pictures | undefined {
  if (!shards[0]) return undefined;
  const cards = shards.flatMap((shard) => shard.cards ?? [])
    .sort((a, b) => byNearness(a.sigma, b.sigma));
  const [scene, ...otherScenes] = groups(
    shards.flatMap(scenesIn),
    ({ name, varyingMode }) => [name, varyingMode],
  )
    .flatMap((copies) => mergeScenes(copies) ?? []);
  const [viewer, ...otherViewers] = groups(shards.flatMap(viewersIn), (copy) => [viewerKey(copy)])
    .map(mergeViewers);
  return {
    schemaVersion: shards[0].schemaVersion,
    date,
    scene,
    ...otherScenes.length > 0 && { otherScenes },
    viewer,
    ...otherViewers.length > 0 && { otherViewers },
    cards: distinct(cards, cardKey),
    failures: unique(shards.flatMap((shard) => shard.failures ?? [])),
  };
}

function mergeScenes(scenes: ScenePictures[]): ScenePictures | undefined {
  const alike = likeTheFirst(
    scenes,
    ({ name, width, height, reference }) => [name, width, height, reference],
  );
  const [first] = alike;
  if (!first) return undefined;
  const outputs = alike.flatMap((scene) => scene.outputs);
  return { ...first, outputs: distinct(outputs, ({ filter, shape }) => [filter, shape]) };
}

/** Joins viewers of one image, size and setting. There must be at least one. */
function mergeViewers(alike: ViewerPictures[]): ViewerPictures {
  const references = alike.flatMap((viewer) => viewer.references);
  const outputs = alike.flatMap((viewer) => viewer.outputs);
  return {
    ...alike[0]!,
    references: distinct(references, (reference) => [reference.filter, referenceKey(reference)]),
    outputs: distinct(outputs, (output) => [output.filter, referenceKey(output)]),
  };
}

/** Cards that do not say their settings cannot be told apart, so a filter keeps one of those. */
function cardKey({ filter, sigma, settings }: CardPictures): unknown[] {
  return settings ? [filter, settingsOf({ ...settings, sigma }, "blur")] : [filter];
}

function groups<T>(items: T[], keyOf: (item: T) => unknown[]): T[][] {
  return [...Map.groupBy(items, (item) => JSON.stringify(keyOf(item))).values()];
}

/** Files may hold different images, and an output must never lie beside another's reference. */
function likeTheFirst<T>(items: T[], keyOf: (item: T) => unknown[]): T[] {
  return groups(items, keyOf)[0] ?? [];
}

/** The first item with each key. */
function distinct<T>(items: T[], keyOf: (item: T) => unknown[]): T[] {
  return groups(items, keyOf).map(([first]) => first!);
}
