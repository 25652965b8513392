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
import * as v from 'valibot';
import { anyText } from '../../questions/definition/kinds.ts';
import type { CaptureSource } from '../../questions/definition/question.ts';
import { builtFile } from '../built-files.ts';
import type { Checks } from '../check-options.ts';
import { checkOptions } from '../check-options.ts';
import { captureFrom } from '../library/capture.ts';
import type { LibraryCapture } from '../library/library-capture.ts';
import { RECORD_OPTIONS } from '../recording/record-options.ts';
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

const CAPTURE_OPTIONS: Checks = {
  frames: { kind: RECORD_OPTIONS.frames.kind },
  url: { kind: { ...anyText, expects: 'an address' } },
  during: { kind: { schema: v.function(), expects: 'a function' } },
  stacks: { kind: RECORD_OPTIONS.stacks.kind },
  timeout: { kind: RECORD_OPTIONS.timeout.kind },
};

/** Its captures replay in the test's own browser, and are attached to the report if the test fails. */
export interface Gltape {
  /** Records the test's `page`, with its iframes and workers. */
  capture(options?: CaptureOptions): Promise<LibraryCapture>;
  /** Opens a stored capture. */
  open(source: CaptureSource): Promise<LibraryCapture>;
}

/** How long a failed test's page gets to draw one more frame. */
const LAST_FRAME_MS = 1500;

interface PageRecorder {
  /** Only Chromium has the debugging protocol that brings the recorder. */
  recorded?: RecordedPage;
  files: Uint8Array[];
  isRecording: boolean;
}

const recorders = new WeakMap<Page, PageRecorder>();

async function attachCaptures(info: TestInfo, { recorded, files, isRecording }: PageRecorder): Promise<void> {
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
    const script = await readFile(builtFile('cli/record-page.js'), 'utf8');
    const recorded = browserName === 'chromium' ? await RecordedPage.attach(browser, page, script) : undefined;
    const recorder: PageRecorder = { recorded, files: [], isRecording: false };
    recorders.set(page, recorder);
    await use(page);
    if (info.status !== info.expectedStatus && info.status !== 'skipped') await attachCaptures(info, recorder);
    await recorded?.close();
  },

  gltape: async ({ page, browser, browserName }, use) => {
    const recorder = recorders.get(page);
    if (!recorder) throw new Error("Another fixture has replaced the test's page with one that has no recorder.");
    const captures: LibraryCapture[] = [];

    async function open(source: CaptureSource): Promise<LibraryCapture> {
      const capture = await captureFrom(source, { lendBrowser: borrowedBrowser(browser) });
      captures.push(capture);
      recorder?.files.push(capture.file);
      return capture;
    }

    const capture = async (options?: CaptureOptions): Promise<LibraryCapture> => {
      const {
        url,
        during,
        frames = during ? undefined : 1,
        ...rest
      } = checkOptions('capture()', options, CAPTURE_OPTIONS);
      if (!recorder.recorded) throw new Error(`gltape.capture() needs Chromium, and this test runs in ${browserName}.`);
      if (recorder.isRecording) throw new Error('gltape is already recording this page; await that capture first.');
      const action = async (): Promise<void> => {
        if (url !== undefined) await page.goto(url);
        await during?.();
      };
      recorder.isRecording = true;
      try {
        // Otherwise the page that is there would give the frames before it went.
        if (url !== undefined && page.url() !== 'about:blank') await page.goto('about:blank');
        const plan = { ...rest, frames, action: url !== undefined || during ? action : undefined };
        return await recordDriven(recorder.recorded, plan, open);
      } finally {
        recorder.isRecording = false;
      }
    };

    await use({ capture, open });
    await Promise.all(captures.map((each) => each.close()));
  },
});
