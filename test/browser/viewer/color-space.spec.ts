import { writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { connectAssistant } from '../../support/assistant.ts';
import { test } from './fixtures.ts';

/** Runs in a page: the first pixel of a canvas, or of a PNG's bytes, as the browser shows it in Display P3. */
async function colorOf(source) {
  const shown = source instanceof Element ? source : await createImageBitmap(new Blob([new Uint8Array(source)]));
  const context = new OffscreenCanvas(1, 1).getContext('2d', { colorSpace: 'display-p3' });
  context.drawImage(shown, 0, 0);
  return [...context.getImageData(0, 0, 1, 1).data];
}

test('a Display P3 canvas keeps its colours in the panel and in a PNG', async ({ viewer, record, hooked }, info) => {
  const file = await record(() => {
    const gl = kit.context({ preserveDrawingBuffer: true });
    kit.clear(gl, 1, 0.2, 0);
    gl.drawingBufferColorSpace = 'display-p3';
    kit.clear(gl, 1, 0.2, 0);
  });
  const onPage = await hooked.locator('canvas').evaluate(colorOf);
  expect(onPage).toEqual([255, 51, 0, 255]);

  await viewer.open(file);
  expect(await viewer.canvas.evaluate(colorOf)).toEqual(onPage);
  await viewer.goTo(1);
  const inSrgb = await viewer.canvas.evaluate(colorOf);
  expect(inSrgb[0]).toBeLessThan(240);

  await writeFile(info.outputPath('p3.gltape'), file);
  const { client, close } = await connectAssistant(info.outputDir);
  for (const [name, input, expected] of [
    ['picture', {}, onPage],
    ['texture', { image: 'canvas' }, onPage],
    ['picture', { call: 1 }, inSrgb],
  ] as const) {
    const { content } = await client.callTool({ name, arguments: { file: 'p3.gltape', ...input } });
    const png = [...Buffer.from(content[1].data, 'base64')];
    expect(await hooked.evaluate(colorOf, png)).toEqual(expected.map((value) => expect.closeTo(value, -0.5)));
  }
  await close();
});
