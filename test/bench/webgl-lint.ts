// Runs webgl-lint on the broken pages that the checks are tested with, and prints the manual's table.

import { chromium } from 'playwright-core';
import { RULE_SEVERITIES } from '../../analysis/checks/all-rules.ts';
import config from '../../playwright.config.ts';
import { CASES } from '../fixtures/mistakes/index.js';
import { startServer } from '../support/server.ts';

const SETTINGS = { throwOnError: false };
const server = await startServer({
  '/lint.html': `<!doctype html><body><script src="/test/fixtures/gl-kit.js"></script>
    <script src="/node_modules/webgl-lint/webgl-lint.js" data-gman-debug-helper='${JSON.stringify(SETTINGS)}'></script>`,
});
const browser = await chromium.launch(config.use?.launchOptions);
const page = await browser.newPage();
await page.goto(`${server.origin}/lint.html`);

const complaintsAbout = (index: number, wrong: boolean): Promise<string[]> =>
  page.evaluate(`(async () => {
    const [{ CASES }, { startCase }] = await Promise.all(['index', 'stage'].map((name) => import('/test/fixtures/mistakes/' + name + '.js')));
    const complaints = [];
    console.error = console.warn = (text) => complaints.push(String(text));
    try {
      const { gl, drawFrames } = startCase(CASES[${index}], ${wrong});
      drawFrames(3);
      console.error = console.warn = () => {};
      gl.getExtension('WEBGL_lose_context').loseContext();
    } catch (error) {
      complaints.push(error.message);
    }
    return complaints;
  })()`);

const rows = new Map<string, { pages: number; found: number; alarms: number }>();
for (const [index, { rule, way }] of CASES.entries()) {
  if (RULE_SEVERITIES.get(rule) === 'advice') continue;
  const [[onWrong], [onRight]] = [await complaintsAbout(index, true), await complaintsAbout(index, false)];
  const { pages = 0, found = 0, alarms = 0 } = rows.get(rule) ?? {};
  rows.set(rule, { pages: pages + 1, found: found + Number(!!onWrong), alarms: alarms + Number(!!onRight) });
  console.error(JSON.stringify({ rule, way, onWrong, onRight }));
}
console.log(
  '| Rule | Pairs | Broken pages that webgl-lint reports | Correct pages that it reports |\n|---|---|---|---|',
);
for (const [rule, { pages, found, alarms }] of rows) console.log(`| \`${rule}\` | ${pages} | ${found} | ${alarms} |`);
await Promise.all([browser.close(), server.close()]);
