// What the parts of the benchmark share: one browser, the workloads' pages, and medians of interleaved runs.

import { type Browser, chromium, type Page } from '@playwright/test';
import { findBrowser } from '../../../node/browser/find.ts';
import { graphicsFlags, headlessEnvironment } from '../../../node/browser/flags.ts';
import { startServer } from '../../support/server.ts';

/** A script of workloads/, with its options. */
export const WORKLOADS = {
  '1,000 draws': 'raw?draws=1000',
  '25,000 draws': 'raw?draws=25000',
  'three.js': 'three',
  '8 MB a frame': 'stream?megabytes=8',
};

const SPECTOR = '/node_modules/spectorjs/dist/spector.bundle.js';
const TOOLS = {
  none: [],
  wrappers: ['/test/bench/bare-wrappers.js'],
  gltape: ['/dist/recorder.js'],
  'from-load': ['/dist/recorder.js', '/start.js'],
  spector: [SPECTOR],
  'spector-spying': [SPECTOR, '/spy.js'],
};
export type Tool = keyof typeof TOOLS;

/** One line of the report. Its ratio is `value / against`, or the reverse for a target of `atLeast`. */
export interface Row {
  measure: string;
  workload: string;
  unit: 'ms' | 'KB' | 'MB';
  value: number;
  against?: { name: string; value: number };
  atMost?: number;
  atLeast?: number;
}

export interface Bench {
  browser: Browser;
  /** Served by path, ahead of the project's files. A part may add its own. */
  pages: Parameters<typeof startServer>[0];
  origin: string;
  /** The address of a workload, such as `raw?draws=10&animate=1`. */
  urlOf(workload: string, tool: Tool): string;
  /** Loads a workload in a process of its own. */
  open(workload: string, tool: Tool): Promise<Page>;
}

// Isolation gives a page a clock that ticks in microseconds.
export const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

export async function withBench(work: (bench: Bench) => Promise<void>): Promise<void> {
  const pages: Bench['pages'] = { '/start.js': 'gltape.start();', '/spy.js': 'new SPECTOR.Spector().spyCanvases();' };
  const server = await startServer(pages);
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: [...graphicsFlags(), '--js-flags=--expose-gc', '--enable-precise-memory-info'],
    env: headlessEnvironment({}),
  });
  const urlOf = (workload: string, tool: Tool): string => {
    const [script, query = ''] = workload.split('?');
    const path = `/${tool}/${script}.html`;
    const scripts = [...TOOLS[tool], '/test/fixtures/gl-kit.js'].map((src) => `<script src="${src}"></script>`);
    const body = `<!doctype html><body>${scripts.join('')}<script type="module" src="/test/bench/workloads/${script}.js"></script>`;
    pages[path] = { headers: ISOLATED, body };
    return `${server.origin}${path}?${query}`;
  };
  const open = async (workload: string, tool: Tool): Promise<Page> => {
    const page = await browser.newPage();
    page.on('pageerror', ({ message }) => console.error(`${workload} with ${tool}: ${message}`));
    await page.goto(urlOf(workload, tool));
    await page.waitForFunction('globalThis.workload');
    return page;
  };
  try {
    await work({ browser, pages, origin: server.origin, urlOf, open });
  } finally {
    await browser.close();
    await server.close();
  }
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the variants in turn, `rounds` times after one round that warms up, and gives the median of each. */
export async function interleave<Name extends string>(
  rounds: number,
  variants: Record<Name, () => Promise<number | number[]>>,
): Promise<Record<Name, number>> {
  const names = Object.keys(variants) as Name[];
  const samples = new Map(names.map((name) => [name, [] as number[]]));
  for (let round = -1; round < rounds; round++) {
    for (const name of names) {
      const measured = await variants[name]();
      if (round >= 0) samples.get(name)?.push(...[measured].flat());
    }
  }
  return Object.fromEntries([...samples].map(([name, values]) => [name, median(values)])) as Record<Name, number>;
}
