// Documents and workers run in several processes, so they are heard from in any order.
import { expect, test } from 'vitest';
import { PageCapture } from '../../control/page-capture.ts';

const BLANK = { kind: 'page', url: 'about:blank', madeAt: 0 };
const SHOP = { kind: 'page', url: 'https://shop.test/', madeAt: 10 };
const SHOP_FRAME = { kind: 'frame', url: 'https://widget.test/', madeAt: 10 };
const SHOP_WORKER = { kind: 'worker', url: 'https://widget.test/draw.js', madeAt: 12 };
const BANK = { kind: 'page', url: 'https://bank.test/', madeAt: 20 };
const BANK_FRAME = { kind: 'frame', url: 'https://other.test/', madeAt: 21 };

const ordersOf = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, n) => ordersOf(items.toSpliced(n, 1)).map((rest) => [item, ...rest]));

/** Hears first from each place in turn, and then has all of them finish. Gives whose files were fetched. */
async function hear(places, drawing) {
  const order = { id: 'order', frames: 3, finish: false };
  const fetched = [];
  const download = async (url) => new Uint8Array(fetched.push(url));
  const capture = new PageCapture(order, { fromLoad: true, frameMs: 0, download });
  const answer = (place, state) => ({
    key: place.url,
    report: { realm: place.url, place, use: 'drawn', workers: [], capture: { id: 'order', state } },
  });
  const firstAnswer = (place) =>
    answer(place, { phase: 'recording', frames: Number(drawing.includes(place)), calls: 9 });
  for (const n of places.keys()) await capture.update(places.slice(0, n + 1).map(firstAnswer));
  const endedEarly = order.finish;
  await capture.update(drawing.map((place) => answer(place, { phase: 'done' })));
  return { endedEarly, fetched: fetched.sort(), pageUrl: capture.pageUrl };
}

test('a page is recorded with its frames and workers, whichever of them draws first', async () => {
  const places = [SHOP, SHOP_FRAME, SHOP_WORKER];
  for (const order of ordersOf(places)) {
    expect(await hear([BLANK, ...order], places)).toEqual({
      endedEarly: false,
      fetched: places.map(({ url }) => url).sort(),
      pageUrl: SHOP.url,
    });
  }
});

test.each([SHOP, SHOP_FRAME])('the next page ends what a $kind drew, and adds none of its frames', async (drawn) => {
  for (const next of ordersOf([BANK, BANK_FRAME])) {
    expect(await hear([SHOP, SHOP_FRAME, ...next], [drawn, BANK, BANK_FRAME])).toEqual({
      endedEarly: true,
      fetched: [drawn.url],
      pageUrl: SHOP.url,
    });
  }
});
