import { join } from 'node:path';
import { expect } from '@playwright/test';
import { lastPaintOf, passesOf } from '../../analysis/calls/passes.ts';
import { imageObjectsOf, levelsOf } from '../../analysis/images/draw-images.ts';
import { listPaints } from '../../analysis/images/paint-targets.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { factsAt } from '../../core/state/image-ref.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { openService } from '../support/experiments.ts';
import { test } from '../support/recorder-page.ts';
import { projectRoot } from '../support/server.ts';

const OVERLAYS = ['highlight', 'wireframe', 'depth', 'stencil', 'backFaces', 'viewport', 'overdraw'];

/** `marked` has, for each overlay, the numbers of the pixels that it paints. */
function expectOverlaysAgree(marked, { width, height }, where) {
  const { highlight, wireframe, viewport } = marked;
  expect(highlight.length, where).toBeGreaterThan(0);
  for (const kind of ['depth', 'stencil'])
    expect(marked[kind].join() === highlight.join(), `${kind} of ${where}`).toBe(true);
  for (const kind of ['backFaces', 'overdraw']) {
    const painted = new Set(marked[kind]);
    expect(
      highlight.filter((at) => !painted.has(at)),
      `${kind} of ${where}`,
    ).toEqual([]);
  }
  expect(viewport.length, where).toBe(width * height);

  // A line runs along a triangle's side, so it may be just outside the pixels that the triangle fills.
  const filled = new Set(highlight);
  const around = [-width, 0, width].flatMap((row) => [row - 1, row, row + 1]);
  const touching = wireframe.filter((at) => around.some((step) => filled.has(at + step)));
  expect(touching.length / wireframe.length, `the share of edges on ${where}`).toBeGreaterThan(0.9);
}

for (const engine of ['three', 'babylon']) {
  test(`${engine}: images, overlays and pixel history work and leave no trace`, {
    tag: engine === 'three' ? [] : '@long',
  }, async ({ browser, origin, replayer }) => {
    test.slow();
    const page = await browser.newPage();
    await page.addInitScript({ path: join(projectRoot, 'dist/recorder.js') });
    await page.goto(`${origin}/test/fixtures/scenes/${engine}.html?width=160`);
    await page.waitForFunction('globalThis.drawFrames');
    const recorded = await page.evaluate(async () => {
      await drawFrames(2);
      gltape.start();
      await drawFrames(1);
      return (await gltape.stop()).toBase64();
    });
    await page.close();
    const file = new Uint8Array(Buffer.from(recorded, 'base64'));
    const capture = openCapture(file);
    const passes = passesOf(capture, listPaints(capture));
    const { call: last, context } = lastPaintOf(passes.at(-1));
    const service = await openService(replayer, file);
    expect(passes.length).toBeGreaterThan(1);

    const cursor = new StateCursor(capture).seek(last);
    const varied = new Set();
    for (const object of imageObjectsOf(cursor, context)) {
      const levels = levelsOf(cursor, object);
      for (const level of new Set([levels[0], levels.at(-1)])) {
        const facts = factsAt(cursor, { context, object, level });
        for (const aspect of facts?.aspects ?? []) {
          const { values, width, height } = await service.imageAt({ context, object, level, aspect }, last, {
            most: 8,
          });
          const longerSide = Math.min(8, Math.max(facts.width, facts.height));
          expect([Math.max(width, height), values.length], `${aspect} of ${object}`).toEqual([
            longerSide,
            width * height * 4,
          ]);
          if (new Set(values.filter((_, n) => n % 4 === 0)).size > 1) varied.add(object ? aspect : `canvas ${aspect}`);
        }
      }
    }
    expect([...varied], 'kinds of image that hold a picture').toEqual(
      expect.arrayContaining(['canvas color', 'color', 'depth']),
    );

    const tried = [];
    let longestHistory = 0;
    for (const { paints } of passes) {
      // A shadow pass culls all of a plane that faces the light.
      let draw: (typeof paints)[number] | undefined;
      for (const paint of paints.filter(({ call }) => capture.call(call).fn.category === 'draw').reverse()) {
        const { figures } = await service.inspectDraw({ call: paint.call });
        if (figures.culled === figures.primitives) continue;
        draw = paint;
        break;
      }
      if (!draw) continue;
      tried.push(draw.framebuffer ? 'framebuffer' : 'canvas');
      const { marked, size, x, y, texel } = await replayer.evaluate(
        async ([{ call, target }, kinds]) => {
          const { service } = globalThis;
          const marked = {};
          for (const kind of kinds) {
            const { pixels } = await service.overlay(call, kind);
            marked[kind] = [...pixels.keys()].filter((at) => at % 4 === 3 && pixels[at]).map((at) => at >> 2);
          }
          const { values, width, height } = await service.imageAt(target, call);
          const at = marked.highlight[marked.highlight.length >> 1];
          const texel = [...values.subarray(at * 4, at * 4 + 4)];
          return { marked, size: { width, height }, x: at % width, y: Math.floor(at / width), texel };
        },
        [draw, OVERLAYS],
      );
      const where = `call ${draw.call}`;
      expectOverlaysAgree(marked, size, where);
      const events = await service.pixelHistory(draw.target, x, y, draw.call);
      expect(events.at(-1)).toMatchObject({ call: draw.call, after: texel });
      expect(events.slice(1).map(({ before }) => before)).toEqual(events.slice(0, -1).map(({ after }) => after));
      longestHistory = Math.max(longestHistory, events.length);
      const { figures } = await service.inspectDraw({ call: draw.call });
      expect((await service.primitiveAt(draw.call, x, y))?.primitive, where).toBeLessThan(figures.primitives);
    }
    expect(new Set(tried)).toEqual(new Set(['framebuffer', 'canvas']));
    expect(longestHistory).toBeGreaterThan(1);
    expect(await service.staysExact()).toBe(true);
    expect((await service.verify()).verdict).toBe('exact');
  });
}
