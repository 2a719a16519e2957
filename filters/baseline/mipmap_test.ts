import { assertSame, evaluateTaps, noise } from "../../gpu/testing.ts";
import { planOf } from "../testing.ts";

Deno.test("a fractional mip level is the mix of the two whole ones, at any size", () => {
  for (const image of [noise({ width: 64, height: 32 }), noise({ width: 77, height: 45 })]) {
    const at = (levels: number) => evaluateTaps(planOf("mipmap", image, { levels }), image);
    for (const level of [1, 3, 4]) {
      const fine = at(level);
      const coarse = at(level + 1);
      const data = fine.data.map((value, index) => 0.75 * value + 0.25 * coarse.data[index]!);
      assertSame(at(level + 0.25), { ...image, data }, 1e-12);
    }
  }
});
