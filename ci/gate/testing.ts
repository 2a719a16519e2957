/**
 * A small repository of blurs, for tests of the gate.
 *
 * @module
 */
import { join } from "node:path";
import { writeAtomically } from "../../host/files.ts";
import { tempFolder } from "../../support/testing.ts";
import { git } from "../git.ts";

/** A pass of four taps. Any `weight` but a quarter makes it lopsided. */
export function corners(weight = 0.25): object {
  return {
    taps: [[-0.5, -0.5, weight], [0.5, -0.5, 0.25], [-0.5, 0.5, 0.25], [0.5, 0.5, 0.5 - weight]],
  };
}

/** The tap file of the filter `tent`. */
export function tent(...passes: object[]): object {
  return { id: "tent", sigma: 1, passes };
}

/** `tent` as it is first committed. */
export const GOOD: object = tent(corners(), corners());
/** `tent` with a lower PSNR, and the same work. */
export const BAD: object = tent(corners(0.4), corners());

/** The config as it is first committed. */
export const CONFIG: object = {
  plugins: ["tent.json", "shade.wgsl"],
  filters: ["tent", "shade"],
  images: ["camera"],
  sigma: [1],
  size: ["32x32"],
  artefacts: false,
};

/** A config that measures only `tent`, from one plug-in. */
export function tentConfig(plugin: string, more: object = {}): object {
  return { ...CONFIG, plugins: [plugin], filters: ["tent"], ...more };
}

/** The filter `shade`. `rounds` of arithmetic change its time and nothing else. */
export function shader(rounds = 0): string {
  return `@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;
@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
  var spin = uv.x;
  for (var i = 0; i < ${rounds}; i++) { spin = sin(spin + uv.y); }
  return textureSampleLevel(image, bilinear, uv, 0.0) + 1e-9 * spin;
}`;
}

/** Arguments that let git commit, and add local submodules, whatever this machine's settings. */
export const AS_TEST: string[] = ["user.name=test", "user.email=", "protocol.file.allow=always"]
  .flatMap((setting) => ["-c", setting]);

/** A git repository in a temporary folder. */
export interface Repository extends Disposable {
  path: string;
  /** Writes text as it is, and anything else as JSON. */
  write(name: string, value: unknown): void;
  read(name: string): string;
  /** Commits every change. */
  commit(): Promise<void>;
}

/** A user's repository with one commit on `main`. */
export async function repository(): Promise<Repository> {
  const folder = tempFolder();
  const { path } = folder;
  const repo: Repository = {
    ...folder,
    write(name, value) {
      writeAtomically(join(path, name), typeof value === "string" ? value : JSON.stringify(value));
    },
    read: (name) => Deno.readTextFileSync(join(path, name)),
    async commit() {
      await git(path, ["add", "."]);
      await git(path, [...AS_TEST, "commit", "-m", "change"]);
    },
  };
  await git(path, ["init", "-b", "main"]);
  repo.write(".gitignore", "blurbench-out/\n");
  repo.write("blurbench.json", CONFIG);
  repo.write("tent.json", GOOD);
  repo.write("shade.wgsl", shader());
  await repo.commit();
  return repo;
}
