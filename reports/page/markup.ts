/** HTML that is safe to insert as it stands. Make it with {@linkcode html}. */
export class Markup {
  /** Trusts `source`, so it must hold no text from a user. */
  constructor(readonly source: string) {}

  toString(): string {
    return this.source;
  }
}

/** What a template takes. `false`, `null` and `undefined` write nothing. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** A template that escapes every value except other markup. Attribute values must be quoted. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.reduce((text, next, i) => text + render(values[i - 1]) + next));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === false || content === null || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
