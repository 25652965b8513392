// Capturing a frame that uses 10 of a page's 1,000 programs and textures, beside a page that has only those 10.

import { type Bench, interleave, type Row } from '../harness/harness.ts';

const capture = (usedOnly: boolean): string => `(async () => {
  workload.animate();
  await kit.shown();
  const start = performance.now();
  await gltape.capture({ usedOnly: ${usedOnly} });
  const time = performance.now() - start;
  await workload.pause();
  return time;
})()`;

export async function* unused({ open }: Bench): AsyncIterable<Row> {
  const [few, many] = [await open('library?looks=10', 'gltape'), await open('library?looks=1000', 'gltape')];
  const times = await interleave(5, {
    few: () => few.evaluate<number>(capture(false)),
    usedOnly: () => many.evaluate<number>(capture(true)),
    all: () => many.evaluate<number>(capture(false)),
  });
  const row = { workload: '10 of 1,000 used', unit: 'ms', against: { name: 'only the 10', value: times.few } } as const;
  yield { ...row, measure: 'Capturing what is used', value: times.usedOnly, atMost: 2 };
  yield { ...row, measure: 'Capturing all', value: times.all };
  for (const page of [few, many]) await page.close();
}
