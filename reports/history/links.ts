import type { Environment } from "../../bench/results/results.ts";
import { InputError } from "../../support/errors.ts";
import { html, type Markup } from "../page/markup.ts";

/** Whether a stored commit is a hash, and so is safe in a path, an address or a git command. */
export function isCommitId(commit: string | null): commit is string {
  return /^[0-9a-f]{4,64}$/i.test(commit ?? "");
}

/** Refuses an address that is not http(s) or has no place for the commit. */
export function requireCommitUrl(template: string): void {
  if (
    !/^https?:\/\//i.test(template) || !template.includes("{commit}") || !URL.canParse(template)
  ) {
    throw new InputError(
      `Cannot link commits to "${template}". Give --commit-url an http(s) address with {commit}.`,
    );
  }
}

/** A run's commit in short, with a `+` if there were uncommitted changes. */
export function commitName({ commit, dirty }: Environment): string {
  return `${isCommitId(commit) ? commit.slice(0, 7) : commit ?? "no commit"}${dirty ? "+" : ""}`;
}

/** A run's commit, linked where there is a checked `template`. */
export function commitLink(environment: Environment, template?: string): Markup {
  const { commit } = environment;
  const name = html`<code>${commitName(environment)}</code>`;
  if (!template || !isCommitId(commit)) return name;
  return html`<a href="${template.replaceAll("{commit}", commit)}">${name}</a>`;
}
