import { fileURLToPath } from "node:url";
import { photographBytes } from "../fixtures/photographs.ts";
import { findBrowser, inBrowser } from "../host/browser/launch.ts";
import { bundle } from "../host/scripts.ts";

/** Calls a module's default export in headless Chromium, with a platform, and gives what it returns. */
export async function callInBrowser<T>(
  module: URL,
  photograph: string,
  argument?: unknown,
): Promise<T> {
  const specifier = (url: URL): string => JSON.stringify(fileURLToPath(url));
  const assets = { photographs: { [photograph]: (await photographBytes(photograph)).toBase64() } };
  const script = await bundle(`import run from ${specifier(module)};
    import { browserPlatform } from ${specifier(new URL("../web/platform.ts", import.meta.url))};
    globalThis.call = (assets, argument) => run(browserPlatform(assets), argument);`);
  return await inBrowser(findBrowser(), "<title>blurbench</title>", async (page) => {
    await page.evaluate(script);
    return await page.evaluate(
      ({ assets, argument }) => Reflect.get(globalThis, "call")(assets, argument),
      { assets, argument },
    );
  });
}
