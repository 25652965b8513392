import { join } from 'node:path';
import { expect } from '@playwright/test';
import { lastPaintOf, passesOf } from '../../analysis/calls/passes.ts';
import { factsAt, imageObjectsOf, levelsOf } from '../../analysis/images/draw-images.ts';
import { listPaints } from '../../analysis/images/paint-targets.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { openService } from '../support/experiments.ts';
import { test } from '../support/recorder-page.ts';
import { projectRoot } from '../support/server.ts';

const OVERLAYS = ['highlight', 'wireframe', 'depth', 'stencil', 'backFaces', 'viewport', 'overdraw'];

for (const engine of ['three', 'babylon']) {
  test(`${engine}: images, overlays and pixel history work and leave no trace`, { tag: '@long' }, async ({
    browser,
    origin,
    replayer,
  }) => {
    test.slow();
    const page = await browser.newPage();
    await page.addInitScript({ path: join(projectRoot, 'dist/recorder.js') });
    await page.goto(`${origin}/test/fixtures/scenes/${engine}.html`);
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
    for (const object of imageObjectsOf(cursor, context)) {
      const image = { context, object, level: levelsOf(cursor, object).at(-1) };
      for (const aspect of factsAt(cursor, image)?.aspects ?? []) {
        const { values, width, height } = await service.imageAt({ ...image, aspect }, last, { most: 4 });
        expect(values.length).toBe(width * height * 4);
      }
    }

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
      const { covered, counts, x, y, texel } = await replayer.evaluate(
        async ([{ call, target }, kinds]) => {
          const { service } = globalThis;
          const counts = {};
          for (const kind of kinds)
            counts[kind] = (await service.overlay(call, kind)).legend.reduce((sum, { pixels }) => sum + pixels, 0);
          const { pixels, width } = await service.overlay(call, 'highlight');
          const covered = [...pixels.keys()].filter((at) => at % 4 === 3 && pixels[at]);
          const at = covered[covered.length >> 1] >> 2;
          const texel = [...(await service.imageAt(target, call)).values.subarray(at * 4, at * 4 + 4)];
          return { covered: covered.length, counts, x: at % width, y: Math.floor(at / width), texel };
        },
        [draw, OVERLAYS],
      );
      expect(covered, `call ${draw.call}`).toBeGreaterThan(0);
      for (const kind of OVERLAYS)
        expect(counts[kind], `${kind} of call ${draw.call}`).toBeGreaterThanOrEqual(kind === 'wireframe' ? 0 : covered);
      const events = await service.pixelHistory(draw.target, x, y, draw.call);
      expect(events.at(-1)).toMatchObject({ call: draw.call, after: texel });
      expect(events.slice(1).map(({ before }) => before)).toEqual(events.slice(0, -1).map(({ after }) => after));
      expect(await service.primitiveAt(draw.call, x, y), `primitive of call ${draw.call}`).not.toBeNull();
    }
    expect(await service.staysExact()).toBe(true);
    expect((await service.verify()).verdict).toBe('exact');
  });
}
