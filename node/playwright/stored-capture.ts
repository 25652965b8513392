import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, type TestInfo, test } from '@playwright/test';
import { differByDriver } from '../../analysis/diff/difference.ts';
import { markedPicture } from '../../analysis/diff/pictures.ts';
import type { Difference } from '../../analysis/diff/report.ts';
import { differenceLines } from '../../analysis/diff/summary.ts';
import { lacksOf } from '../../questions/definition/caveats.ts';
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

/** Older Playwrights keep this to themselves. */
export const ignoresSnapshots = (info: TestInfo & { _projectInternal?: { ignoreSnapshots?: boolean } }): boolean =>
  info.project.ignoreSnapshots ?? info._projectInternal?.ignoreSnapshots ?? false;

/** The name as `toMatchSnapshot` spells it in a path. In older Playwrights, `snapshotPath` spells it as given. */
function fileNameOf(given: string): string {
  const [, stem, extension = '.gltape'] = /^(.*?)(\.gltape)?$/is.exec(given) as string[];
  return stem.replace(/[^a-z\d\u0080-\uffff-]+/gi, '-') + extension;
}

export interface Outcome {
  /** The lines that say why a matcher fails. */
  faults: string[];
  /** What this machine lacks for the captures. */
  lacks: string[];
}

/** Compares a capture with the stored one of that name. Unless told, it is tolerant if another driver made that. */
export async function compareWithStored(
  actual: OpenedCapture,
  given: string,
  isNot: boolean,
  tolerant?: boolean,
): Promise<Outcome> {
  if (typeof given !== 'string' || given.trim() === '')
    throw new TypeError("toMatchCapture() needs a name for the stored capture, such as 'scene.gltape'.");
  const info = test.info();
  const name = fileNameOf(given);
  const path = info.snapshotPath(name);
  const mode = isNot ? 'none' : info.config.updateSnapshots;
  if (isNot && !existsSync(path)) throw new Error(`There is no stored capture at ${path} to differ from.`);
  // Playwright's own matcher does the writing, so each of its modes means what it does for any other snapshot.
  const store = (): Outcome => {
    expect(Buffer.from(actual.file)).toMatchSnapshot(name);
    return { faults: [], lacks: [] };
  };
  if (mode === 'all' || !existsSync(path)) return store();

  const stored = await actual.readBeside(path);
  const ask = { other: actual.file, tolerant: tolerant ?? differByDriver(stored.capture, actual.capture) };
  const { difference, lacks } = await stored
    .keepOpen(async () => {
      const difference = await stored.replay((replay) => replay.diff(ask));
      return { difference, lacks: [...new Set([...(await lacksOf(stored)), ...(difference.caveats ?? [])])] };
    })
    .finally(() => stored.close());
  if (difference.same) return { faults: [], lacks };
  if (mode === 'changed') return store();
  if (!isNot) await attachPictures(basename(path).slice(0, -'.gltape'.length), difference);
  const faults = [
    `The capture (+) is not the same as the stored one (-), ${path}.`,
    ...differenceLines(difference, ENTRIES_SHOWN),
    '',
    'If the change is meant, run with --update-snapshots.',
  ];
  return { faults, lacks };
}
