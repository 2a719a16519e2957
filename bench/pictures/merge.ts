import { unique } from "../../support/numbers.ts";
import { byNearness } from "../results/case.ts";
import {
  type Pictures,
  referenceKey,
  type ScenePictures,
  scenesIn,
  type ViewerPictures,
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
  return {
    schemaVersion: shards[0].schemaVersion,
    date,
    scene,
    ...otherScenes.length > 0 && { otherScenes },
    viewer: mergeViewers(shards.flatMap((shard) => shard.viewer ?? [])),
    cards: distinct(cards, ({ filter }) => [filter]),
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

function mergeViewers(viewers: ViewerPictures[]): ViewerPictures | undefined {
  const alike = likeTheFirst(
    viewers,
    ({ image, width, height, format }) => [image, width, height, format],
  );
  const [first] = alike;
  if (!first) return undefined;
  const references = alike.flatMap((viewer) => viewer.references);
  const outputs = alike.flatMap((viewer) => viewer.outputs);
  return {
    ...first,
    references: distinct(references, (reference) => [referenceKey(reference)]),
    outputs: distinct(outputs, (output) => [output.filter, referenceKey(output)]),
  };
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
