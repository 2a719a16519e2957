/**
 * The headers of an OpenEXR file: one for each part, which is an image of its own.
 *
 * @module
 */
import type { Size } from "../../../../image/image.ts";
import { range } from "../../../../support/numbers.ts";
import { ByteReader } from "../byte_reader.ts";
import { damaged, DecodeError } from "../decoder.ts";

const VERSION = 2;
const FLAGS = { tiled: 0x2, longNames: 0x4, deep: 0x8, multiPart: 0x10 };
const KNOWN_FLAGS = Object.values(FLAGS).reduce((all, flag) => all | flag);
/** The array that holds each type of sample, by the type's number. */
export const SAMPLE_ARRAYS = [Uint32Array, Float16Array, Float32Array] as const;
/** The number of the 16-bit float type. */
export const HALF = 1;

export interface Channel {
  /** Such as `R`, or `ViewLayer.Combined.R` in a layer. */
  name: string;
  type: 0 | 1 | 2;
  sampleBytes: number;
  /** Its values are perceptually linear, which changes how B44 and DWA store them. */
  isPerceptual: boolean;
  /** It has a sample in every `stepX`th column of every `stepY`th row. */
  stepX: number;
  stepY: number;
}

/** One image in a file. Its size is that of its data window. */
export interface Part extends Size {
  /** Its place in a multi-part file, which each of its chunks repeats. */
  index?: number;
  /** The number of its first row. */
  top: number;
  channels: Channel[];
  compression: number;
  tile?: Size;
  isDeep: boolean;
  /** CIE x and y of red, green, blue and white. */
  chromaticities?: number[];
  /** Where the table of its chunks' places lies. */
  tableAt: number;
}

type Attributes = Map<string, ByteReader>;

/** A channel's layer, with its closing dot, and its name in that layer. */
export function splitName({ name }: Channel): { layer: string; suffix: string } {
  const cut = name.lastIndexOf(".") + 1;
  return { layer: name.slice(0, cut), suffix: name.slice(cut) };
}

/** Reads every part's header. */
export function readParts(bytes: Uint8Array): Part[] {
  const file = new ByteReader(bytes);
  file.skip(4);
  const version = file.uint(1);
  const flags = file.uint(3);
  if (version !== VERSION || flags & ~KNOWN_FLAGS) {
    throw new DecodeError("it is in an unknown version of OpenEXR. Save it as OpenEXR 2 or 3");
  }
  const headers = [readAttributes(file)];
  if (!(flags & FLAGS.multiPart)) return [{ ...partOf(headers[0]!, flags), tableAt: file.at }];
  // An empty header ends the list.
  for (let header = readAttributes(file); header.size > 0; header = readAttributes(file)) {
    headers.push(header);
  }
  return headers.map((header, index) => ({
    ...partOf(header, flags),
    index,
    tableAt: file.skip(8 * required(header, "chunkCount").uint(4)),
  }));
}

function readAttributes(file: ByteReader): Attributes {
  const attributes: Attributes = new Map();
  for (let name = file.text(); name !== ""; name = file.text()) {
    file.text(); // The name of its type.
    const value = file.bytes(file.uint(4));
    attributes.set(name, new ByteReader(value, () => damaged("a header field is too short")));
  }
  return attributes;
}

function required(attributes: Attributes, name: string): ByteReader {
  const value = attributes.get(name);
  if (!value) throw damaged(`its header has no ${name}`);
  return value;
}

function partOf(attributes: Attributes, flags: number): Omit<Part, "tableAt"> {
  const window = required(attributes, "dataWindow");
  const left = window.int32();
  const top = window.int32();
  const width = window.int32() - left + 1;
  const height = window.int32() - top + 1;
  const typeField = flags & FLAGS.multiPart ? required(attributes, "type") : undefined;
  const type = typeField ? new TextDecoder().decode(typeField.bytes(typeField.left)) : "";
  const tiles = flags & FLAGS.tiled || type === "tiledimage"
    ? required(attributes, "tiles")
    : undefined;
  const tile = tiles && { width: tiles.uint(4), height: tiles.uint(4) };
  if (tile && tile.width * tile.height === 0) throw damaged("its tiles have no pixels");
  const channels = readChannels(required(attributes, "channels"));
  const fits = ({ stepX, stepY }: Channel): boolean => {
    if (tile) return stepX === 1 && stepY === 1;
    return left % stepX === 0 && width % stepX === 0 && top % stepY === 0 && height % stepY === 0;
  };
  if (!channels.every(fits)) throw damaged("a channel's sampling does not fit the image");
  const primaries = attributes.get("chromaticities");
  return {
    width,
    height,
    top,
    channels,
    tile,
    compression: required(attributes, "compression").uint(1),
    isDeep: typeField ? type.startsWith("deep") : (flags & FLAGS.deep) !== 0,
    chromaticities: primaries && range(8).map(() => primaries.float32()),
  };
}

function readChannels(list: ByteReader): Channel[] {
  const channels: Channel[] = [];
  for (let name = list.text(); name !== ""; name = list.text()) {
    const type = list.uint(4);
    const isPerceptual = (list.uint(4) & 0xff) !== 0;
    const stepX = list.uint(4);
    const stepY = list.uint(4);
    if (type !== 0 && type !== 1 && type !== 2) throw damaged("a channel is of no known type");
    const sampleBytes = SAMPLE_ARRAYS[type].BYTES_PER_ELEMENT;
    channels.push({ name, type, sampleBytes, isPerceptual, stepX, stepY });
  }
  if (channels.length === 0) throw damaged("it has no channels");
  return channels;
}
