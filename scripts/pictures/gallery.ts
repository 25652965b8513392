import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { root } from '../build/bundle.ts';

const folder = join(root, 'examples/vertices');

/** Runs in the page, after the page's own callback for the same frame. */
function nextPicture(): Promise<string | undefined> {
  return new Promise((resolve) =>
    requestAnimationFrame(() => resolve(document.querySelector('canvas')?.toDataURL('image/webp', 0.9))),
  );
}

export async function drawGallery(browser: Browser): Promise<void> {
  await mkdir(join(folder, 'pictures'), { recursive: true });
  const page = await browser.newPage();
  for (const name of (await readdir(folder)).filter((file) => file.endsWith('.html'))) {
    await page.goto(pathToFileURL(join(folder, name)).href);
    const picture = await page.evaluate(nextPicture);
    if (!picture) throw new Error(`${name} has no canvas.`);
    await writeFile(join(folder, 'pictures', name.replace(/html$/, 'webp')), picture.split(',')[1], 'base64');
  }
}
