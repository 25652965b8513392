import { writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { openCapture } from 'gltape';
import { openCapture as readCapture } from '../../core/format/container/open.ts';
import { overspending } from '../../node/playwright/budget.ts';
import { recordHitches } from '../support/apps.ts';
import { runCommand } from '../support/command.ts';
import { ownClock } from '../support/flight.ts';
import { findingsOf } from '../support/mistakes.ts';
import { TRIANGLE } from '../support/pages.ts';
import { test } from '../support/recorder-page.ts';

const framesOf = async (file) => (await openCapture(file)).frames().frames;
const kindsOf = ({ remarks }) => remarks.map(({ kind }) => kind);

test('each frame has its times, and says what it did that its neighbours did not', async ({ page, origin }, info) => {
  await page.addInitScript(ownClock);
  await page.goto(`${origin}/hooked.html`);
  await page.addScriptTag({ content: TRIANGLE });
  const file = await page.evaluate(async () => {
    const habits = {
      3: () => (time += 300),
      6: () => {
        globalThis.readMs = 400;
        gl.getBufferSubData(gl.ARRAY_BUFFER, 0, new Uint8Array(4));
      },
      9: () => {
        gltape.label(kit.texture(gl), 'Poster');
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 256, 256, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(1 << 18));
      },
      12: () => (gl.canvas.width = 40),
      15: () => gl.linkProgram(gl.createProgram()),
    };
    gltape.start();
    await play(22, (n) => {
      gl.clear(gl.COLOR_BUFFER_BIT);
      time += 2;
      habits[n]?.();
      gl.uniform1f(red, n === 20 ? 9 : 200);
      kit.draw(gl);
      if (n === 18) time += 500;
    });
    return gltape.stop();
  });
  const frames = await framesOf(file);
  const special = { 3: [402, 302], 6: [502, 402], 18: [602, 2] };
  expect(frames.map(({ ms, scriptMs }) => [ms, scriptMs])).toEqual(
    frames.map((_, n) => (n === 0 ? [undefined, 2] : (special[n] ?? [102, 2]))),
  );
  expect(frames.flatMap(({ frame, slow }) => (slow ? frame : []))).toEqual([3, 6, 18]);
  expect(frames.flatMap(({ frame, odd }) => (odd ? frame : []))).toEqual([20]);
  expect(
    Object.fromEntries(frames.flatMap((each) => (each.remarks.length ? [[each.frame, kindsOf(each)]] : []))),
  ).toEqual({
    3: ['outside'],
    6: ['readback', 'calls'],
    9: ['upload'],
    12: ['resize'],
    15: ['link'],
    18: ['outside'],
  });
  expect(frames[3].remarks[0].message).toContain('300 ms more than usual, in the page');
  expect(frames[18].remarks[0].message).toContain('before its first call or after its last');
  expect(frames[9]).toMatchObject({ draws: 1, uploadedBytes: 1 << 18, memoryBytes: 24 + (1 << 18), links: 0 });
  expect([frames[8].memoryBytes, frames[15].links]).toEqual([24, 1]);

  await writeFile(info.outputPath('frames.gltape'), file);
  const { stdout } = await runCommand(['frames', info.outputPath('frames.gltape')]);
  expect(stdout).toMatch(/^ +6 +502\.0 +402\.0 .* slow$/m);
  expect(stdout).toMatch(/Frame 9\n {2}It uploads 256\.0 KiB.* goes to texture#\d+ "Poster"/);
});

test('memory is that of what is alive, held or not', async ({ hooked }) => {
  const file = await hooked.evaluate(() => {
    const gl = kit.context();
    const texture = kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    gltape.start();
    const [vertexArray, renderbuffer, buffer] = [gl.createVertexArray(), gl.createRenderbuffer(), gl.createBuffer()];
    const steps = [
      () => {},
      () => gl.generateMipmap(gl.TEXTURE_2D),
      () => {
        gl.bindVertexArray(vertexArray);
        gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
        gl.bufferData(gl.ARRAY_BUFFER, 1000, gl.STATIC_DRAW);
        gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
        gl.bindVertexArray(null);
      },
      () => gl.deleteBuffer(buffer),
      () => gl.deleteVertexArray(vertexArray),
      () => {
        gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
        gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, 10, 10);
      },
      () => gl.deleteTexture(texture),
    ];
    for (const step of steps) {
      step();
      kit.clear(gl, 1);
      gltape.endFrame();
    }
    return gltape.stop();
  });
  expect((await framesOf(file)).map(({ memoryBytes }) => memoryBytes)).toEqual([64, 84, 1084, 1084, 84, 1684, 1600]);
});

test('in a three.js app: a slow leak, a late link and a blink', async ({ page, origin, replayer, browser }) => {
  const file = await recordHitches(page, origin, 'leak&variant=20&blink=31', 48);
  const leaks = (await findingsOf(replayer, file)).filter(({ rule }) => rule === 'object-leak');
  expect(leaks.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/make 4 textures and delete 0.* once in 12 frames.*64\.0 KiB.*"Score 4"/),
  );

  const frames = await framesOf(file);
  expect(frames[18].remarks[0].message).toMatch(
    /^It compiles and links program#\d+.*, for "Vase" \(material "Brass"\)\.$/,
  );
  expect(frames[29].remarks).toMatchObject([
    { message: expect.stringContaining('It lacks "Cup" (material "Steel").') },
  ]);
  const opened = await openCapture(file, { browser });
  expect((await opened.filmstrip()).odd).toMatchObject([{ frame: 29 }]);
  await opened.close();

  const { memoryBytes } = frames[47];
  const over = (budget) => overspending(readCapture(file), budget);
  expect(over({ memoryBytes, lateLinks: 1, draws: frames[0].draws })).toEqual([]);
  expect(over({ memoryBytes: memoryBytes - 1, lateLinks: 0 })).toEqual([
    expect.stringMatching(/^Frame 46 has [\d,]+ live bytes.* worst of 2 frames/),
    'The capture has 1 late link, and the budget is 0.',
    expect.stringMatching(/Frame 18 links .* for "Vase"/),
  ]);
});

test('a cache that levels off is no leak, and a plain animation has no odd frame', async ({
  page,
  origin,
  replayer,
  browser,
}) => {
  const file = await recordHitches(page, origin, 'cache&size=120x90', 60);
  expect((await findingsOf(replayer, file)).map(({ rule }) => rule)).not.toContain('object-leak');
  const opened = await openCapture(file, { browser });
  expect(await opened.filmstrip()).toMatchObject({ odd: [], compared: 60 });
  await opened.close();
});
