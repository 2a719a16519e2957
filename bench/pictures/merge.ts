import { unique } from "../../support/numbers.ts";
import { byNearness } from "../results/case.ts";
import {
  type Pictures,
  referenceKey,
  type ScenePictures,
  type ViewerPictures,
} from "../results/pictures.ts";

/** The pictures of a run's shards, as those of the joined run of that date. */
export function mergePictures(shards: readonly Pictures[], date: string): Pictures | undefined {
  if (!shards[0]) return undefined;
  const cards = shards.flatMap((shard) => shard.cards ?? [])
    .sort((a, b) => byNearness(a.sigma, b.sigma));
  return {
    schemaVersion: shards[0].schemaVersion,
    date,
    scene: mergeScenes(shards.flatMap((shard) => shard.scene ?? [])),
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
  const outputs = distinct(alike.flatMap((s) => s.outputs), ({ filter, shape }) => [filter, shape]);
  return alike[0] && { ...alike[0], outputs };
}

function mergeViewers(viewers: ViewerPictures[]): ViewerPictures | undefined {
  const alike = likeTheFirst(
    viewers,
    ({ image, width, height, format }) => [image, width, height, format],
  );
  return alike[0] && {
    ...alike[0],
    references: distinct(alike.flatMap((v) => v.references), (kept) => [referenceKey(kept)]),
    outputs: distinct(alike.flatMap((v) => v.outputs), (kept) => [kept.filter, referenceKey(kept)]),
  };
}

function groups<T>(items: T[], keyOf: (item: T) => unknown[]): T[][] {
  return [...Map.groupBy(items, (item) => JSON.stringify(keyOf(item))).values()];
}

/** Files may hold different images, and an output must never lie beside another's reference. */
function likeTheFirst<T>(items: T[], keyOf: (item: T) => unknown[]): T[] {
  return groups(items, keyOf)[0] ?? [];
}

function distinct<T>(items: T[], keyOf: (item: T) => unknown[]): T[] {
  return groups(items, keyOf).map(([first]) => first!);
}
