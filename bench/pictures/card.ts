import { messageOf } from "../../support/errors.ts";
import type { CardPictures } from "../results/pictures.ts";
import type { CardSubject } from "./dots.ts";
import { drawImpulse } from "./impulse.ts";
import { drawMovingDot } from "./moving_dot.ts";

/** The pictures of a filter's card. One that cannot be drawn has its reason in its place. */
export async function drawCard(subject: CardSubject): Promise<CardPictures> {
  const { sigma, ...settings } = subject.blur;
  const card = { filter: subject.filter.id, sigma, settings };
  if (settings.sigmaY !== undefined) {
    const reason = "it is drawn only for one σ";
    return { ...card, impulse: { reason }, dot: { reason } };
  }
  const omitted = (error: unknown): { reason: string } => ({ reason: messageOf(error) });
  return {
    ...card,
    impulse: await drawImpulse(subject).catch(omitted),
    dot: await drawMovingDot(subject).catch(omitted),
  };
}
