import { createImage, type Image } from "../../image/image.ts";

/** The side of a square of the checkerboard that shows through transparent pixels. */
const CHECKER_PIXELS = 16;
/** Its two greys, against which both a black shadow and a white glow show. */
const CHECKER_GREYS = [0.6, 0.75] as const;

/** An image laid over a checkerboard, so that its alpha shows on a page of any colour. */
export function overCheckerboard(image: Image): Image {
  return createImage(image, (x, y) => {
    const red = 4 * (y * image.width + x);
    const square = Math.floor(x / CHECKER_PIXELS) + Math.floor(y / CHECKER_PIXELS);
    const behind = CHECKER_GREYS[square % 2]! * (1 - image.data[red + 3]!);
    const over = (channel: number): number => image.data[red + channel]! + behind;
    return [over(0), over(1), over(2), 1];
  });
}
