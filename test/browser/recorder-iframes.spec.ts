import { expect, test } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { startServer } from '../support/server.ts';

const PAGE = `<body><script src="/dist/recorder.js"></script><script>
  const newFrame = (attributes) => document.body.appendChild(Object.assign(document.createElement('iframe'), attributes));
  async function captureIn(frameDocument, width) {
    const canvas = Object.assign(frameDocument.createElement('canvas'), { width });
    const gl = canvas.getContext('webgl2');
    const file = gltape.capture({ canvas });
    setTimeout(() => gl.clear(gl.COLOR_BUFFER_BIT));
    return [...(await file)];
  }
  async function captureAll() {
    const own = newFrame({ srcdoc: '<script src="/dist/recorder.js"><' + '/script>' });
    own.contentWindow;
    await new Promise((resolve) => (own.onload = resolve));
    return [
      await captureIn(newFrame().contentWindow.document, 11),
      await captureIn(newFrame({ srcdoc: '<p>Later' }).contentDocument, 12),
      await captureIn(own.contentDocument, 13),
    ];
  }
</script>`;

test('the page API records a canvas that the page draws on in its iframes', async ({ page }) => {
  const server = await startServer({ '/': PAGE });
  await page.goto(server.origin);
  const files = await page.evaluate<number[][]>('captureAll()').finally(server.close);
  const captured = files.map((bytes) => {
    const capture = openCapture(Uint8Array.from(bytes));
    return [capture.manifest.contexts.map(({ width }) => width), capture.callCount, capture.call(0).fn.name];
  });
  expect(captured).toEqual([11, 12, 13].map((width) => [[width], 1, 'clear']));
});
