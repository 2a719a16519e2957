import { messageOf } from "../../support/errors.ts";
import type { CardPictures } from "../pictures.ts";
import type { Sitter } from "./dots.ts";
import { drawImpulse } from "./impulse.ts";
import { drawMovingDot } from "./moving_dot.ts";

/** The pictures of a filter's card. One that cannot be drawn has its reason in its place. */
export async function drawCard(sitter: Sitter): Promise<CardPictures> {
  const omitted = (error: unknown): { reason: string } => ({ reason: messageOf(error) });
  return {
    filter: sitter.filter.id,
    sigma: sitter.sigma,
    impulse: await drawImpulse(sitter).catch(omitted),
    dot: await drawMovingDot(sitter).catch(omitted),
  };
}
