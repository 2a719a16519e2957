/**
 * Gives varyings their locations. GL packs small varyings into vectors of four, so a shader may
 * have more of them than WebGPU has locations.
 *
 * @module
 */

/** How many locations between the stages every WebGPU adapter has. */
export const MAX_LOCATIONS = 16;

const FLOATS_IN: Record<string, number> = { float: 1, vec2: 2, vec3: 3 };

interface Location {
  name: string;
  type: string;
  interpolation: string;
  freeFloats: number;
}

/** The locations between one pass's stages. */
export class Locations {
  readonly #all: Location[] = [];
  readonly #isPacked: boolean;

  /** With `isPacked`, floats that are interpolated alike share locations. */
  constructor(isPacked: boolean) {
    this.#isPacked = isPacked;
  }

  get count(): number {
    return this.#all.length;
  }

  /** Finds room for a scalar or a vector, and gives the expression that names it in both stages. */
  take(type: string, interpolation: string): string {
    const floats = this.#isPacked ? FLOATS_IN[type] : undefined;
    if (!floats) return this.#add(type, interpolation, 0).name;
    const location =
      this.#all.find((one) => one.interpolation === interpolation && one.freeFloats >= floats) ??
        this.#add("vec4", interpolation, 4);
    const first = 4 - location.freeFloats;
    location.freeFloats -= floats;
    return `${location.name}.${"xyzw".slice(first, first + floats)}`;
  }

  /** Each location as an input or an output of a stage. */
  declarations(storage: "in" | "out"): string[] {
    return this.#all.map(({ name, type, interpolation }, n) =>
      `layout(location = ${n}) ${interpolation} ${storage} ${type} ${name};`
    );
  }

  #add(type: string, interpolation: string, freeFloats: number): Location {
    const location = { name: `blurbench_varying${this.count}`, type, interpolation, freeFloats };
    this.#all.push(location);
    return location;
  }
}
