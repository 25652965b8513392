import { readFile } from 'node:fs/promises';
import {
  test as base,
  type Page,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestInfo,
  type TestType,
} from '@playwright/test';
import { builtFile } from '../built-files.ts';
import { checkOptions } from '../check-options.ts';
import { captureFrom } from '../library/capture.ts';
import type { Capture, CaptureSource } from '../library/capture-type.ts';
import { RecordedPage } from '../recording/recorded-page.ts';
import { borrowedBrowser } from '../replay-host/shared-browser.ts';
import { attach } from './attach.ts';
import { recordDriven } from './record.ts';

export interface CaptureOptions {
  /** How many frames to record. Left out, it is one, or all that `during` spans. */
  frames?: number;
  /** Goes to this address, as `page.goto` does, and records from the page's first call. */
  url?: string;
  /** Runs once the recording has begun, such as a click that makes the page draw. */
  during?(): unknown;
  /** Keeps each call's JavaScript stack. */
  stacks?: boolean;
  /** How long to wait for each frame, in milliseconds. */
  timeout?: number;
}

/** Its captures replay in the test's own browser, and are attached to the report if the test fails. */
export interface Gltape {
  /** Records the test's `page`, with its iframes and workers. */
  capture(options?: CaptureOptions): Promise<Capture>;
  /** Opens a stored capture. */
  open(source: CaptureSource): Promise<Capture>;
}

/** How long a failed test's page gets to draw one more frame. */
const LAST_FRAME_MS = 1500;

interface Tape {
  /** Only Chromium has the debugging protocol that brings the recorder. */
  recorded?: RecordedPage;
  files: Uint8Array[];
  isRecording: boolean;
}

const tapes = new WeakMap<Page, Tape>();

async function attachCaptures(info: TestInfo, { recorded, files, isRecording }: Tape): Promise<void> {
  if (files.length === 0 && !isRecording && (await recorded?.hasContext())) {
    // The test has failed already, and a page that draws no more is no further fault.
    const plan = { frames: 1, timeout: LAST_FRAME_MS };
    await recordDriven(recorded as RecordedPage, plan, (file) => files.push(file)).catch(() => {});
  }
  for (const [n, file] of files.entries()) await attach(info, `capture${n ? `-${n + 1}` : ''}.gltape`, file);
}

/** Playwright's `test`, with the recorder in its `page`, and the fixture `gltape`. */
export const test: TestType<
  PlaywrightTestArgs & PlaywrightTestOptions & { gltape: Gltape },
  PlaywrightWorkerArgs & PlaywrightWorkerOptions
> = base.extend<{ gltape: Gltape }>({
  // A hook may load the page before any test has asked for `gltape`, so the recorder comes with the page.
  page: async ({ page, browser, browserName }, use, info) => {
    const recorder = await readFile(builtFile('cli/record-page.js'), 'utf8');
    const recorded = browserName === 'chromium' ? await RecordedPage.attach(browser, page, recorder) : undefined;
    const tape: Tape = { recorded, files: [], isRecording: false };
    tapes.set(page, tape);
    await use(page);
    if (info.status !== info.expectedStatus && info.status !== 'skipped') await attachCaptures(info, tape);
    await recorded?.close();
  },

  gltape: async ({ page, browser, browserName }, use) => {
    const tape = tapes.get(page);
    if (!tape) throw new Error("Another fixture has replaced the test's page with one that has no recorder.");
    const captures: Capture[] = [];

    async function open(source: CaptureSource): Promise<Capture> {
      const capture = await captureFrom(source, { lendBrowser: borrowedBrowser(browser) });
      captures.push(capture);
      tape?.files.push(capture.file);
      return capture;
    }

    const capture = async (options?: CaptureOptions): Promise<Capture> => {
      const names = ['frames', 'url', 'during', 'stacks', 'timeout'] as const;
      const { url, during, frames = during ? undefined : 1, ...rest } = checkOptions('capture', options, names);
      if (!tape.recorded) throw new Error(`gltape.capture() needs Chromium, and this test runs in ${browserName}.`);
      if (tape.isRecording) throw new Error('gltape is already recording this page; await that capture first.');
      const action = async (): Promise<void> => {
        if (url !== undefined) await page.goto(url);
        await during?.();
      };
      tape.isRecording = true;
      try {
        // Otherwise the page that is there would give the frames before it went.
        if (url !== undefined && page.url() !== 'about:blank') await page.goto('about:blank');
        const plan = { ...rest, frames, action: url !== undefined || during ? action : undefined };
        return await recordDriven(tape.recorded, plan, open);
      } finally {
        tape.isRecording = false;
      }
    };

    await use({ capture, open });
    await Promise.all(captures.map((each) => each.close()));
  },
});
