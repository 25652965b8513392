import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from '@playwright/test';
import { markedPicture } from '../../analysis/diff/pictures.ts';
import type { Difference } from '../../analysis/diff/report.ts';
import { differenceLines } from '../../analysis/diff/summary.ts';
import { encodePng } from '../../questions/formatting/png.ts';
import type { OpenedCapture } from '../replay-host/opened-capture.ts';
import { attach } from './attach.ts';

const ENTRIES_SHOWN = 10;

/** Playwright's report shows three pictures with these names side by side. */
async function attachPictures(stem: string, { pictures }: Difference): Promise<void> {
  for (const [n, picture] of pictures.entries()) {
    const sides = { expected: picture.a, actual: picture.b, diff: markedPicture(picture) };
    for (const [side, shown] of Object.entries(sides))
      if (shown?.pixels.length)
        await attach(test.info(), `${stem}${n ? `-${n + 1}` : ''}-${side}.png`, encodePng(shown));
  }
}

/** The lines that say how a capture differs from the stored one of that name; none when it is the same. */
export async function differencesFromStored(actual: OpenedCapture, given: string, isNot: boolean): Promise<string[]> {
  if (typeof given !== 'string' || given.trim() === '')
    throw new TypeError("toMatchCapture() needs a name for the stored capture, such as 'scene.gltape'.");
  const info = test.info();
  const name = /\.gltape$/i.test(given) ? given : `${given}.gltape`;
  const path = info.snapshotPath(name);
  const mode = isNot ? 'none' : info.config.updateSnapshots;
  if (isNot && !existsSync(path)) throw new Error(`There is no stored capture at ${path} to differ from.`);
  // Playwright's own matcher does the writing, so each of its modes means what it does for any other snapshot.
  const store = (): string[] => {
    expect(Buffer.from(actual.file)).toMatchSnapshot(name);
    return [];
  };
  if (mode === 'all' || !existsSync(path)) return store();

  const stored = await actual.readBeside(path);
  const difference = await stored.replay((replay) => replay.diff({ other: actual.file })).finally(() => stored.close());
  if (difference.same) return [];
  if (mode === 'changed') return store();
  if (!isNot) await attachPictures(basename(path).slice(0, -'.gltape'.length), difference);
  return [
    `The capture (+) is not the same as the stored one (-), ${path}.`,
    ...differenceLines(difference, ENTRIES_SHOWN),
    '',
    'If the change is meant, run with --update-snapshots.',
  ];
}
