import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { TRIANGLE } from './pages.ts';
import { callsOf } from './recorder-page.ts';

export const notesOf = (file) => openCapture(file).manifest.notes.map(({ message }) => message);

/** The first value that each frame gives to a uniform of this name. */
export function uniformByFrame(file, uniform) {
  const capture = openCapture(file);
  const values = [];
  for (const { name, args, frame } of callsOf(file)) {
    if (name === 'uniform1f' && capture.ref(args[0])?.label === uniform) values[frame] ??= args[1];
  }
  return values;
}

/** Expects a context's canvas at the end of each frame to be as in `shown`, which has the pixels of each in base64. */
export async function expectFrames(replayer, file, shown, context = 0) {
  const pictures = await replayer.evaluate(
    async ([bytes, context]) => {
      const service = createReplayService();
      await service.open(bytes);
      const pictures = [];
      for (const end of openCapture(bytes).manifest.frameEnds)
        pictures.push((await service.pictureAt(end - 1, context)).pixels.toBase64());
      await service.close();
      return pictures;
    },
    [file, context],
  );
  expect(pictures.map((pixels, frame) => pixels === shown[frame])).toEqual(shown.map(() => true));
}

/** A worker that is sent the number of a frame, and then draws until that frame, which takes two seconds. */
export const STALLING_WORKER = `globalThis.offscreen = new OffscreenCanvas(1, 1); ${TRIANGLE}
  onmessage = ({ data: slow }) => setInterval(() => {
    if (framesDrawn === slow) return;
    draw();
    for (const end = performance.now() + 2000; framesDrawn === slow && performance.now() < end; );
  }, 20);`;

/** Time passes only when a test says so, and when the recorder reads a buffer back. */
export function ownClock() {
  Object.assign(globalThis, { time: 0, reads: 0, readMs: 0 });
  performance.now = () => time;
  const { getBufferSubData } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.getBufferSubData = function (...args) {
    reads++;
    time += readMs;
    return getBufferSubData.apply(this, args);
  };
  globalThis.nextTask = () => scheduler.postTask(() => {}, { priority: 'background' });
  /** Draws frames that are 100 ms apart, until `count` or until `saved` is there. */
  globalThis.play = async (count, draw) => {
    for (let n = 0; n < count && !globalThis.saved; n++) {
      await kit.frame();
      time += 100;
      draw(n);
      await nextTask();
    }
  };
}
