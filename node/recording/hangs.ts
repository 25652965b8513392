// Tells a script that never ends from a shader that never does.
import { setTimeout as pause } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { CommandError } from '../command-error.ts';
import { attachToBrowser, openBlankPage } from './sessions.ts';

/** Unless the user sets a limit, a page may be busy for this much longer: one frame can take that long in software. */
export const BUSY_MS = 60_000;
/** A browser that has just started can be silent for this long with any page. */
export const LEAST_BUSY_MS = 5000;
/** An idle GPU answers well within this. */
export const GPU_ANSWER_MS = 2500;

const READ_A_PIXEL = `{
  const gl = new OffscreenCanvas(1, 1).getContext('webgl');
  gl?.clear(gl.COLOR_BUFFER_BIT);
  gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}`;

/** All pages share one GPU process, so a blank page has to wait for whatever the recorded one gave it to draw. */
export async function gpuAnswers(browser: Browser, withinMs: number): Promise<boolean> {
  const root = await attachToBrowser(browser);
  const silent = (ms: number): Promise<boolean> => pause(ms, false, { ref: false });
  try {
    const page = await openBlankPage(root);
    const runs = (expression: string): Promise<boolean> =>
      page.send('Runtime.evaluate', { expression }).then(() => true);
    // The page's own start is not the GPU's time.
    await Promise.race([runs('0'), silent(GPU_ANSWER_MS)]);
    return await Promise.race([runs(READ_A_PIXEL), silent(withinMs)]);
  } finally {
    root.detach().catch(() => {});
  }
}

export function hangOf(culprit: 'script' | 'gpu', ms: number): CommandError {
  const time = `${Math.round(ms / 1000)} s`;
  const what =
    culprit === 'gpu'
      ? `The GPU did not finish the page's drawing in ${time}: one of its shaders may never end.`
      : `The page stopped answering for ${time}, with the GPU idle: one of its scripts may never end.`;
  return new CommandError(`${what} Raise --timeout if it is only slow.`);
}
