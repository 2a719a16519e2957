import assert from "node:assert/strict";
import { seededRandom } from "../../support/random.ts";
import { Fft } from "./fft.ts";

Deno.test("the transform matches its definition, and the inverse undoes it", () => {
  for (const [length, side] of [[1, 1], [4, 4], [9, 16]] as const) {
    const fft = new Fft(length);
    assert.equal(fft.side, side);
    const values = fft.zeros().map(seededRandom(side));
    const spectrum = fft.forward(values.slice());
    for (let f = 0; f < side * side; f++) {
      let real = 0;
      let imaginary = 0;
      for (let n = 0; n < side * side; n++) {
        const turns = ((f % side) * (n % side) + Math.floor(f / side) * Math.floor(n / side)) /
          side;
        const cos = Math.cos(2 * Math.PI * turns);
        const sin = -Math.sin(2 * Math.PI * turns);
        real += values[2 * n]! * cos - values[2 * n + 1]! * sin;
        imaginary += values[2 * n]! * sin + values[2 * n + 1]! * cos;
      }
      assert(Math.hypot(real - spectrum[2 * f]!, imaginary - spectrum[2 * f + 1]!) < 1e-10);
    }
    assert(fft.inverse(spectrum).every((value, at) => Math.abs(value - values[at]!) < 1e-13));
  }
});
