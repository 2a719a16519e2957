/**
 * OpenEXR's DWAA and DWAB. Rules in each chunk sort its channels by name and type: colour is stored
 * as cosine coefficients, alpha in runs, and all else deflated.
 *
 * @module
 */
import { ByteReader } from "../byte_reader.ts";
import { DecodeError } from "../decoder.ts";
import { badChunk, type Decompress, type Plane } from "./block.ts";
import { type Coefficients, decodeCosines } from "./dwa_cosines.ts";
import { splitName } from "./header.ts";
import { decodeHuffman } from "./huffman.ts";
import { expandRuns, inflate, undoPrediction } from "./zip.ts";

const VERSION = 2;
const SCHEME = { deflated: 0, cosines: 1, runs: 2 };

interface Rule {
  suffix: string;
  ignoresCase: boolean;
  type: number;
  scheme: number;
  /** 0 for red, 1 for green, 2 for blue, and otherwise −1. */
  primary: number;
}

function readRules(source: ByteReader): Rule[] {
  const list = new ByteReader(source.bytes(source.uint(2) - 2), badChunk);
  const rules: Rule[] = [];
  while (list.left > 0) {
    const suffix = list.text();
    const flags = list.uint(1);
    const type = list.uint(1);
    const ignoresCase = (flags & 1) === 1;
    const scheme = flags >> 2 & 3;
    const primary = (flags >> 4) - 1;
    if (scheme > SCHEME.runs) throw badChunk();
    rules.push({ suffix, ignoresCase, type, scheme, primary });
  }
  return rules;
}

function ruleFor({ channel }: Plane, rules: readonly Rule[]): Rule | undefined {
  const name = splitName(channel).suffix;
  return rules.findLast(({ suffix, ignoresCase, type }) =>
    type === channel.type &&
    (ignoresCase ? suffix.toLowerCase() === name.toLowerCase() : suffix === name)
  );
}

/** Planes as their coefficients are stored: each layer's RGB together, and then the rest singly. */
function cosineGroups(planes: readonly Plane[], rules: readonly Rule[]): Plane[][] {
  const triples = [...Map.groupBy(planes, ({ channel }) => splitName(channel).layer)]
    .sort(([a], [b]) => a.slice(0, -1) < b.slice(0, -1) ? -1 : 1)
    .map(([, layer]) =>
      [0, 1, 2].flatMap((primary) =>
        layer.findLast((plane) => ruleFor(plane, rules)!.primary === primary) ?? []
      )
    )
    .filter((triple) =>
      triple.length === 3 &&
      new Set(triple.map(({ channel }) => `${channel.stepX} ${channel.stepY}`)).size === 1
    );
  const grouped = new Set(triples.flat());
  return [...triples, ...planes.filter((plane) => !grouped.has(plane)).map((plane) => [plane])];
}

/** Fills planes from the first byte of each of their samples, then the second, and so on. */
function joinBytes(source: ByteReader, planes: readonly Plane[]): void {
  for (const { bytes, channel: { sampleBytes } } of planes) {
    for (let n = 0; n < sampleBytes; n++) {
      source.bytes(bytes.length / sampleBytes).forEach((byte, index) =>
        bytes[index * sampleBytes + n] = byte
      );
    }
  }
}

export const decompressDwa: Decompress = (data, block) => {
  const source = new ByteReader(data, badChunk);
  const next = (): number => source.uint(8);
  const version = next();
  if (version !== VERSION) {
    throw new DecodeError(
      `its DWA compression is version ${version}, which is not supported. Save it as ZIP or PIZ`,
    );
  }
  const plainBytes = next();
  const packed = { plain: next(), ac: next(), dc: next(), runs: next() };
  const runBytes = next();
  const expandedBytes = next();
  const acCount = next();
  const dcCount = next();
  const acIsDeflated = next() === 1;
  // Padding a plane of one sample to a whole square is the most that a block can grow.
  if (Math.max(plainBytes, runBytes, expandedBytes, acCount, dcCount) > 64 * block.byteCount) {
    throw badChunk();
  }
  const rules = readRules(source);
  const planesIn = (scheme: number): Plane[] =>
    block.planes.filter((plane) => (ruleFor(plane, rules)?.scheme ?? SCHEME.deflated) === scheme);

  const plain = new ByteReader(inflate(source.bytes(packed.plain), plainBytes), badChunk);
  for (const { bytes } of planesIn(SCHEME.deflated)) bytes.set(plain.bytes(bytes.length));

  const ac = source.bytes(packed.ac);
  const dc = source.bytes(packed.dc);
  const coefficients: Coefficients = {
    ac: acIsDeflated
      ? new Uint16Array(new Uint8Array(inflate(ac, 2 * acCount)).buffer)
      : decodeHuffman(ac, acCount),
    dc: new Float16Array(undoPrediction(inflate(dc, 2 * dcCount)).buffer),
  };
  let unread = coefficients;
  for (const group of cosineGroups(planesIn(SCHEME.cosines), rules)) {
    unread = decodeCosines(unread, group);
  }
  if (unread.ac.length + unread.dc.length > 0) throw badChunk();

  const runs = expandRuns(inflate(source.bytes(packed.runs), runBytes), expandedBytes);
  joinBytes(new ByteReader(runs, badChunk), planesIn(SCHEME.runs));
};
