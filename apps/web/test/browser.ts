import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BrowserContextOptions, chromium } from 'playwright-core';
import { preview } from 'vite';
import { expect, onTestFinished } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));

/** The built page. POLARKIT_PAGE names the folder of another build of it. */
const outDir = resolve(process.env.POLARKIT_PAGE ?? join(root, 'dist'));

export const chromiumFile = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** Serves the built page from a folder below the root, as many static hosts do, to a browser. */
export async function openSite() {
  if (!existsSync(outDir)) throw new Error(`${outDir} is missing. Run npm run build.`);
  const browser = await chromium.launch({ executablePath: chromiumFile });
  const settings = { base: '/playground/', appType: 'mpa', logLevel: 'error' } as const;
  const server = await preview({ ...settings, root, build: { outDir }, preview: { port: 0 } });
  const home = server.resolvedUrls.local[0];

  /** A page for one test, which then fails on any console error or outside request. */
  async function visit(query = '', options: BrowserContextOptions = {}) {
    const context = await browser.newContext(options);
    const faults: string[] = [];
    context.on('console', (line) => line.type() === 'error' && faults.push(line.text()));
    context.on('weberror', (failure) => faults.push(failure.error().message));
    await context.route(
      (url) => !url.href.startsWith(home),
      (route) => {
        faults.push(`request for ${route.request().url()}`);
        return route.abort();
      },
    );
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    await page.goto(home + query);
    return page;
  }

  return { visit, close: () => Promise.all([browser.close(), server.close()]) };
}
