/**
 * The shell of every page: one file that opens offline.
 *
 * @module
 */
import type { Platform } from "../../support/platform.ts";
import { type Content, html, Markup } from "./markup.ts";
import baseCss from "./page.css" with { type: "text" };

/** What goes into a page. */
export interface Page {
  title: string;
  body: Content;
  /** Rules added after the shared ones. Trusted. */
  css?: string;
  /** A TypeScript module to bundle and run. */
  script?: URL;
  /** Embedded as JSON, for the script to read with `pageData`. */
  data?: unknown;
  /** Inlines Chart.js ahead of the script. */
  charts?: boolean;
}

/** A whole HTML document, with its styles, scripts and data inline. */
export async function renderPage(platform: Platform, page: Page): Promise<string> {
  const scripts = [
    page.charts && inline("script", await platform.chartLibrary()),
    page.script && inline("script", await platform.bundle(page.script)),
  ];
  const document = html`
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="generator" content="blurbench">
        <link rel="icon" href="data:,">
        <title>${page.title}</title>
        ${inline("style", baseCss + (page.css ?? ""))}
      </head>
      <body>
        <main>${page.body}</main>
        ${page.data !== undefined && embed(page.data)} ${scripts}
      </body>
    </html>
  `;
  return `<!DOCTYPE html>\n${document.source.trim()}\n`;
}

function inline(tag: "script" | "style", code: string): Markup {
  return new Markup(`<${tag}>${code.replace(/<\/(script|style)/gi, "<\\/$1")}</${tag}>`);
}

/** With no `<` left in it, no string in the data can end the element or open a comment. */
function embed(data: unknown): Markup {
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return new Markup(`<script id="page-data" type="application/json">${json}</script>`);
}
