import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { replay, test } from '../support/recorder-page.ts';

const SEED = Number(process.env.GLTAPE_SEED ?? 1);

/** Runs in the page. `when` is the moment at which recording starts, if it does. */
async function runMatrix({ api, seed, when }) {
  globalThis.sources ??= {
    pictures: await makePictures({ square: false }),
    squares: await makePictures({ square: true }),
  };
  if (when === 'from load') gltape.start();
  const matrix = uploadMatrix(api, sources, seed);
  matrix.upload();
  if (when === 'mid-run') gltape.start();
  const shown = matrix.show();
  const file = when && (await gltape.stop());
  matrix.close();
  return { ...shown, file };
}

function tilesOf(pixels, { cases, tile, columns }) {
  const rowOf = (n, y) => {
    const start = ((Math.floor(n / columns) * tile + y) * columns + (n % columns)) * tile * 4;
    return pixels.subarray(start, start + tile * 4);
  };
  return cases.map((_, n) => Buffer.concat(Array.from({ length: tile }, (_, y) => rowOf(n, y))));
}

function differingCases(pixels, expected) {
  const [tiles, expectedTiles] = [pixels, expected.pixels].map((each) => tilesOf(each, expected));
  return expected.cases
    .filter((_, n) => !tiles[n].equals(expectedTiles[n]))
    .map(({ settings, ...each }) => [...Object.values(each), ...Object.values(settings)].join());
}

for (const api of ['webgl2', 'webgl']) {
  test(`replays uploads from every source, under all unpack settings, on ${api}`, {
    tag: api === 'webgl' ? '@long' : [],
  }, async ({ hooked, plain, replayer }) => {
    for (const page of [hooked, plain])
      for (const script of ['sources', 'matrix'])
        await page.addScriptTag({ url: `/test/support/uploads/${script}.js` });
    const native = await plain.evaluate(runMatrix, { api, seed: SEED });
    const tiles = tilesOf(native.pixels, native);
    const showing = native.cases.filter(({ error }, n) => !error && new Set(tiles[n]).size > 4);
    const sourcesOf = (cases) => new Set(cases.map(({ source }) => source));
    expect(sourcesOf(showing)).toEqual(sourcesOf(native.cases));
    expect(showing.length / native.cases.length).toBeGreaterThan(0.8);

    for (const when of ['from load', 'mid-run']) {
      const run = await hooked.evaluate(runMatrix, { api, seed: SEED, when });
      expect.soft(run.cases, `the page's errors, ${when}`).toEqual(native.cases);
      expect.soft(differingCases(run.pixels, native), `the page's pixels, ${when}`).toEqual([]);
      const { notes, contexts } = openCapture(run.file).manifest;
      expect.soft(notes, when).toEqual([]);
      // The canvases that are sources have contexts too, and the matrix's is the last.
      const replayed = await replay(replayer, run.file, { rewind: false, context: contexts.length - 1 });
      expect.soft(differingCases(replayed.pixels, run), `the replay, ${when}`).toEqual([]);
      expect.soft([replayed.verdict, ...replayed.mismatches, ...replayed.obstacles], when).toEqual(['exact']);
    }
  });
}
