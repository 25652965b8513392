import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { expectExact, test } from '../support/recorder-page.ts';

/** The names of the page's clears, and of the pictures between them, for the first context. */
function clearsAndPictures(file) {
  const { tape } = openCapture(file);
  return Array.from({ length: tape.length - tape.snapshotLength }, (_, n) => tape.snapshotLength + n)
    .filter((position) => tape.contextAt(position) === 0)
    .map((position) => tape.functionAt(position).name)
    .filter((name) => name === 'clear' || name === '@picture');
}

test('each picture that a page takes of its canvas is on the tape, and the page gets the same', async ({
  hooked,
  plain,
  replayer,
}) => {
  const takeInEveryWay = async (isOffscreen) => {
    const canvas = isOffscreen ? new OffscreenCanvas(4, 4) : document.createElement('canvas');
    const [gl, other] = [canvas.getContext('webgl2'), kit.context()];
    const pens = [document.createElement('canvas'), new OffscreenCanvas(4, 4)].map((each) => each.getContext('2d'));
    const redOf = (pen, source) => {
      pen.drawImage(source, 0, 0);
      return pen.getImageData(0, 0, 1, 1).data[0];
    };
    const ways = [
      ...pens.map((pen) => () => redOf(pen, canvas)),
      ...pens.map((pen) => () => String(pen.createPattern(canvas, 'repeat'))),
      () => createImageBitmap(canvas).then((bitmap) => redOf(pens[0], bitmap)),
      () => {
        const frame = new VideoFrame(canvas, { timestamp: 0 });
        const facts = [redOf(pens[0], frame), frame instanceof VideoFrame, frame.constructor === VideoFrame];
        frame.close();
        return facts;
      },
      () => {
        kit.framebuffer(other, { COLOR_ATTACHMENT0: kit.texture(other) });
        other.texImage2D(other.TEXTURE_2D, 0, other.RGBA, other.RGBA, other.UNSIGNED_BYTE, canvas);
        return kit.pixels(other, 1, 1);
      },
      ...(isOffscreen
        ? [() => canvas.convertToBlob().then(({ size }) => size), () => redOf(pens[0], canvas.transferToImageBitmap())]
        : [() => canvas.toDataURL(), () => new Promise((resolve) => canvas.toBlob(({ size }) => resolve(size)))]),
    ];
    globalThis.gltape?.start();
    const taken = ways.map((take, n) => {
      kit.clear(gl, (n + 1) / 16);
      return take();
    });
    kit.clear(gl, 1);
    const file = await globalThis.gltape?.stop();
    const seen = await Promise.all(taken);
    for (const each of [gl, other]) each.getExtension('WEBGL_lose_context').loseContext();
    return { seen, file, lengths: [pens[0].drawImage.length, createImageBitmap.name, VideoFrame.length] };
  };
  for (const isOffscreen of [false, true]) {
    const { file, ...seen } = await hooked.evaluate(takeInEveryWay, isOffscreen);
    expect(seen).toEqual(await plain.evaluate(takeInEveryWay, isOffscreen));
    expect(clearsAndPictures(file)).toEqual(Array(10).fill(['clear', '@picture']).flat());
    expect((await expectExact(replayer, { file })).compared.pictures).toBe(10);
  }
});
