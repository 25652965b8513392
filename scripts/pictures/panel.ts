// Screenshots of the panel in the real DevTools, at the size that the stores ask for.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FrameLocator, Page } from 'playwright-core';
import { root } from '../build/bundle.ts';
import { launchWithExtension } from '../start/extension-browser.ts';
import { openPanel } from '../start/open-panel.ts';
import { serveExamples } from '../start/show-demo.ts';

interface Shot {
  name: string;
  page: string;
  theme: 'default' | 'dark';
  frames?: number;
  /** Of the page. In software, a large one is so slow that a compile does not stand out. */
  width?: number;
  arrange(panel: FrameLocator): Promise<void>;
}

const SIZE = { width: 1280, height: 800 };
const PATIENCE_MS = 60_000;
/** The scene's clock, so that each run shows the same moment. */
const FIXED_CLOCK = `{
  const request = requestAnimationFrame;
  let time = 5500;
  globalThis.requestAnimationFrame = (callback) => request(() => globalThis.isStopped || callback((time += 16)));
}`;

const press = (panel: FrameLocator, name: string): Promise<void> =>
  panel.getByRole('button', { name, exact: true }).first().click();

async function showTabs(panel: FrameLocator, ...names: string[]): Promise<void> {
  for (const name of names)
    await panel
      .getByRole('tab', { name: new RegExp(`^${name}`) })
      .first()
      .click();
}

const clickKnot = (panel: FrameLocator): Promise<void> =>
  panel
    .getByRole('treeitem', { name: /^\D*\d*\s*knot/ })
    .last()
    .click();

const SHOTS: Shot[] = [
  {
    name: 'black-model',
    page: 'black-model.html',
    theme: 'default',
    async arrange(panel) {
      await showTabs(panel, 'Problems', 'Suspects');
      await panel.getByText('vertexColors').first().waitFor();
    },
  },
  { name: 'panel', page: 'index.html', theme: 'default', arrange: clickKnot },
  {
    name: 'mesh',
    page: 'index.html',
    theme: 'dark',
    async arrange(panel) {
      await clickKnot(panel);
      await showTabs(panel, 'Geometry', 'Mesh');
      await press(panel, 'Enlarge this pane');
      await panel.getByRole('spinbutton', { name: 'Triangle' }).fill('715');
    },
  },
  {
    name: 'timeline',
    page: 'stutter.html',
    theme: 'dark',
    frames: 50,
    width: 390,
    async arrange(panel) {
      await showTabs(panel, 'Frame', 'Timeline');
      await press(panel, 'Previous marked frame');
    },
  },
];

async function settle(devtools: Page, panel: FrameLocator): Promise<void> {
  for (let quiet = 0; quiet < 15; quiet++) {
    if ((await panel.locator('[aria-busy=true]').count()) > 0) quiet = 0;
    await devtools.waitForTimeout(200);
  }
}

async function shoot(tab: Page, url: string, { name, frames = 1, width = 720, arrange }: Shot): Promise<void> {
  await tab.setViewportSize({ width, height: (width * 2) / 3 });
  await tab.addInitScript(FIXED_CLOCK);
  await tab.goto(url);
  const { devtools, panel } = await openPanel(tab);
  await devtools.setViewportSize(SIZE);
  await panel.getByRole('spinbutton', { name: 'Frames' }).fill(String(frames));
  await panel.getByRole('button', { name: 'Capture', exact: true }).press('Enter');
  await panel.getByRole('tree', { name: 'Calls' }).waitFor();
  await tab.evaluate('isStopped = true');
  await panel.getByText('Replay is exact').first().waitFor();
  await settle(devtools, panel);
  await arrange(panel);
  await settle(devtools, panel);
  await devtools.screenshot({ path: join(root, `docs/images/${name}.png`) });
}

export async function drawPanels(): Promise<void> {
  const server = await serveExamples(root);
  try {
    for (const shot of SHOTS) {
      const profile = await mkdtemp(join(tmpdir(), 'gltape-pictures-'));
      const devtools = { currentDockState: 'undocked', 'ui-theme': shot.theme, 'disable-locale-info-bar': true };
      const context = await launchWithExtension({ profile, devtools, launch: { args: ['--disable-gpu-compositing'] } });
      try {
        context.setDefaultTimeout(PATIENCE_MS);
        await shoot(context.pages()[0], `${server.origin}/examples/demo/${shot.page}`, shot);
      } finally {
        await context.close();
        await rm(profile, { recursive: true, force: true, maxRetries: 5 });
      }
    }
  } finally {
    await server.close();
  }
}
