/**
 * Which channels of which part of an OpenEXR file are its picture.
 *
 * @module
 */
import { DecodeError } from "../decoder.ts";
import { type Channel, type Part, splitName } from "./header.ts";

/** What renderers call the finished picture. Layers are stored by name, so it is seldom first. */
const MAIN_LAYER = /(^|\.)(combined|beauty|rgba?|colou?r|finalimage)\.$/i;
const SHORT_NAMES = new Map([["RED", "R"], ["GREEN", "G"], ["BLUE", "B"], ["ALPHA", "A"]]);
const MAX_NAMES_SHOWN = 8;

/** The channels to read: grey, RGB, or RY, Y and BY; and then alpha, if there is any. */
export interface Picture {
  part: Part;
  channels: Channel[];
  isLuminanceChroma: boolean;
}

/** A layer's channels, by their short names in capitals. */
type Layer = Map<string, Channel>;

function layerRank(name: string): number {
  if (name === "") return 0;
  return MAIN_LAYER.test(name) ? 1 : 2;
}

/** A part's layers: the unnamed one, those named as a finished picture, and then the rest. */
function layersOf({ channels }: Part): Layer[] {
  return [...Map.groupBy(channels, (channel) => splitName(channel).layer)]
    .sort(([a], [b]) => layerRank(a) - layerRank(b))
    .map(([, members]) =>
      new Map(members.map((channel) => {
        const name = splitName(channel).suffix.toUpperCase();
        return [SHORT_NAMES.get(name) ?? name, channel];
      }))
    );
}

function colorNames(layer: Layer): string[] | undefined {
  return [["R", "G", "B"], ["RY", "Y", "BY"]].find((names) => names.every((n) => layer.has(n)));
}

/** Beside an X, Y is part of a vector and not luminance. */
function greyNames(layer: Layer, part: Part): string[] | undefined {
  if (layer.has("Y") && !["X", "RY", "BY"].some((name) => layer.has(name))) return ["Y"];
  return part.channels.length === 1 ? [...layer.keys()] : undefined;
}

/** The first colour image, or else the first that is luminance or a part's only channel. */
export function choosePicture(parts: readonly Part[]): Picture {
  const flatParts = parts.filter(({ isDeep }) => !isDeep);
  if (flatParts.length === 0) {
    throw new DecodeError("it is a deep OpenEXR file, with many samples a pixel. Flatten it");
  }
  for (const namesIn of [colorNames, greyNames]) {
    for (const part of flatParts) {
      for (const layer of layersOf(part)) {
        const names = namesIn(layer, part);
        if (!names) continue;
        const channels = names.map((name) => layer.get(name)!);
        const alpha = layer.get("A") ?? part.channels.find(({ name }) => name === "A");
        if (alpha && !channels.includes(alpha)) channels.push(alpha);
        return { part, channels, isLuminanceChroma: names[1] === "Y" };
      }
    }
  }
  const names = flatParts.flatMap(({ channels }) =>
    channels.map(({ name }) => JSON.stringify(name))
  );
  throw new DecodeError(
    `its channels (${names.slice(0, MAX_NAMES_SHOWN).join(", ")}` +
      `${names.length > MAX_NAMES_SHOWN ? ", …" : ""}) are neither colour nor grey. ` +
      "Save it with R, G and B, or with one channel",
  );
}
