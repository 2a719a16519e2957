/**
 * The site's data files. Each is a script that holds gzipped JSON in base64: a page that was opened
 * from disk may load a script, and may not fetch.
 *
 * @module
 */

/** A value, and where in the site it goes. */
export interface DataFile {
  path: string;
  data: unknown;
}

/** The text of a data file. */
export function dataScript(base64: string): string {
  return `document.currentScript.dataset.packed = "${base64}";\n`;
}

/** Loads a data file into a page. */
export async function loadData<T>(url: string): Promise<T> {
  const script = document.createElement("script");
  await new Promise((resolve) => {
    script.onload = resolve;
    script.onerror = resolve;
    script.src = url;
    document.head.append(script);
  });
  script.remove();
  const { packed } = script.dataset;
  if (packed === undefined) {
    throw new Error(`Cannot load ${url}. This page needs the rest of its site: try reloading it.`);
  }
  return await unpack<T>(packed);
}

/** The value of gzipped JSON in base64. */
export async function unpack<T>(base64: string): Promise<T> {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return await new Response(json).json();
}
