import assert from "node:assert/strict";
import { around, hits, placeLabels, stackLabels } from "./label_layout.ts";

const area = { left: 0, top: 0, right: 900, bottom: 500 };

Deno.test("35 crowded points all get labels that cover no point and no other label", () => {
  const anchors = Array.from({ length: 35 }, (_, index) => ({
    x: 300 + 300 * (index * 0.618 % 1),
    y: 170 + 160 * (index * 0.414 % 1),
    width: 90,
  }));
  const points = anchors.map((anchor) => around(anchor, 5));
  const boxes = placeLabels(anchors, area, points).filter((box) => box !== undefined);
  assert.equal(boxes.length, 35);
  boxes.forEach((box, index) => assert.ok(!hits(box, [...points, ...boxes.slice(0, index)])));
});

Deno.test("stacked labels spread about their centre and stay in the area", () => {
  assert.deepEqual(stackLabels([0, 0, 200, 200, 500, 500], area), [0, 14, 193, 207, 486, 500]);
});

Deno.test("two points that nearly touch each get the label on their own side", () => {
  const anchors = [{ x: 400, y: 200, width: 90 }, { x: 404, y: 200, width: 90 }];
  const [left, right] = placeLabels(anchors, area, anchors.map((anchor) => around(anchor, 3)));
  assert.ok(left!.right < 400 && right!.left > 404);
});
