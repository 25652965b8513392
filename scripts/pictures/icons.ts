import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import manifest from '../../manifest.json' with { type: 'json' };
import { root } from '../build/bundle.ts';

const TILE_STYLE =
  'display:grid;place-content:center;justify-items:center;height:100vh;background:#1d2747;color:#fff;font:18px system-ui,sans-serif';

/** The extension's icons, and the stores' own, all from one drawing. */
export async function drawIcons(browser: Browser): Promise<void> {
  const drawing = await readFile(join(root, 'extension/icons/icon.svg'), 'base64');
  const icon = (side: number, margin = 0): string =>
    `<img src="data:image/svg+xml;base64,${drawing}" width="${side}" style="display:block;margin:${margin}px">`;
  const page = await browser.newPage();
  const draw = async (path: string, width: number, height: number, body: string): Promise<void> => {
    await page.setViewportSize({ width, height });
    await page.setContent(`<!doctype html><body style="margin:0">${body}`);
    await page.screenshot({ path: join(root, path), omitBackground: true });
  };
  for (const [side, path] of Object.entries(manifest.icons))
    await draw(`extension/${path}`, Number(side), Number(side), icon(Number(side)));
  // Chrome's store wants a clear border around its icon.
  await draw('store/icon-128.png', 128, 128, icon(96, 16));
  await draw('store/icon-300.png', 300, 300, icon(300));
  const words = '<b style="font-size:48px">gltape</b>From a wrong WebGL picture to its cause';
  await draw('store/tile.png', 440, 280, `<div style="${TILE_STYLE}">${icon(130)}${words}</div>`);
}
