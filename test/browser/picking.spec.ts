import { expect } from '@playwright/test';
import { lastCanvasPaint, listPaints } from '../../analysis/images/paint-targets.ts';
import { subjectOf } from '../../analysis/subjects/subjects.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { captureApp, openApp } from '../support/apps.ts';
import { openService, recordMarked } from '../support/experiments.ts';
import { test } from '../support/recorder-page.ts';

const CANVAS = { context: 0, object: 0 };
const SIDE = 64;

async function openPickingScene({ hooked, replayer }, options) {
  await hooked.addScriptTag({ url: '/test/fixtures/picking-scene.js' });
  const { file, at, last } = await recordMarked(hooked, (given) => pickingScene(given), options);
  const { names, pixels, error } = await hooked.evaluate('seen');
  expect(error).toBe(0);
  const service = await openService(replayer, file);
  await service.prepareSeeking();
  const nameOf = (call) => Object.keys(at).find((name) => at[name] === call);
  /** What the page's own colour says is at a pixel. */
  const seenAt = (x, y) => {
    const [draw, primitive, instance] = pixels.slice((y * SIDE + x) * 4).map((value) => value / 20);
    return draw === 0 ? 'nothing' : `${names[draw - 1]} ${instance} ${primitive}`;
  };
  const ask = (x, y, layer = 0) => ({ image: CANVAS, x, y, call: last, layer });
  const pickedAt = async (x, y, layer) => {
    const picked = await service.pick(ask(x, y, layer));
    expect(picked?.doubts ?? []).toEqual([]);
    return picked ? `${nameOf(picked.call)} ${picked.part?.instance} ${picked.part?.primitive}` : 'nothing';
  };
  // Where samples mix, the colour names nothing.
  const reach = options.antialias ? [-1, 1] : [];
  const places = new Map<string, number[][]>();
  for (let y = 1; y < SIDE - 1; y++) {
    for (let x = 1; x < SIDE - 1; x++) {
      const seen = seenAt(x, y);
      if (reach.every((by) => seenAt(x + by, y) === seen && seenAt(x, y + by) === seen))
        places.set(seen, [...(places.get(seen) ?? []), [x, y]]);
    }
  }
  return { service, at, ask, places, pickedAt };
}

const boundsOf = (points) =>
  [Math.min, Math.max].flatMap((end) => [0, 1].map((axis) => end(...points.map((point) => point[axis]))));

const boundsOfPath = (path) => boundsOf([...path.matchAll(/M(\d+) (\d+)/g)].map(([, x, y]) => [Number(x), Number(y)]));

for (const [title, options, tag] of [
  ['on WebGL 1', { api: 'webgl' }, []],
  ['through a resolve, a flipped blit, bloom and a lens', { antialias: true, passes: true }, []],
  ['on an antialiased canvas', { antialias: true }, ['@long']],
  ['through a copy and passes of WebGL 1', { api: 'webgl', passes: true }, ['@long']],
]) {
  test(`a click finds the draw, instance and primitive that is seen, ${title}`, { tag }, async ({
    hooked,
    replayer,
  }) => {
    const { service, ask, places, pickedAt } = await openPickingScene({ hooked, replayer }, options);
    const kinds = new Set([...places.keys()].map((seen) => seen.split(' ')[0]));
    expect([...kinds]).toEqual(
      expect.arrayContaining('nothing near far cutout instances points tested sprites'.split(' ')),
    );
    expect(kinds.has('lines') || options.antialias).toBe(true);
    for (const [seen, all] of places)
      for (const [x, y] of [all[0], all.at(-1)]) expect.soft(await pickedAt(x, y), `at ${x}, ${y}`).toBe(seen);

    // Nothing hides the second instance.
    const own = [0, 1].flatMap((primitive) => places.get(`instances 1 ${primitive}`));
    const { path } = await service.pickedContour(ask(...own[0]));
    const [left, top, right, bottom] = boundsOf(own);
    for (const [n, edge] of [left, top, right + 1, bottom + 1].entries())
      expect(Math.abs(boundsOfPath(path)[n] - edge)).toBeLessThanOrEqual(options.antialias ? 2 : 0);
    expect(await service.staysExact()).toBe(true);
  });
}

test('the frame graph has a line for each image that one pass leaves to another', async ({ hooked, replayer }) => {
  const { service, at } = await openPickingScene({ hooked, replayer }, { api: 'webgl', passes: true });
  const { nodes } = await service.frameGraph(0);
  const nameOf = ({ last }) => Object.keys(at).find((name) => at[name] === last) ?? 'copy';
  const inputsOf = ({ inputs }) => inputs.map(({ node, isOver }) => `${isOver ? 'over ' : ''}${nameOf(nodes[node])}`);
  expect(nodes.map((node) => `${nameOf(node)}: ${inputsOf(node).sort().join(', ')}`)).toEqual([
    'glass: ',
    'copy: glass',
    'shrink: copy',
    'turn: copy',
    'bloom: over copy, shrink',
    'lens: bloom, turn',
  ]);
});

test('further clicks go from the front to the back, and one beside a line finds it', async ({ hooked, replayer }) => {
  const { service, at, ask, places, pickedAt } = await openPickingScene({ hooked, replayer }, {});
  const layersAt = async (x, y, count) => {
    const layers = [];
    for (let layer = 0; layer < count; layer++) layers.push(await pickedAt(x * 4, SIDE - 1 - y * 4, layer));
    return layers;
  };
  expect(await layersAt(2.25, 2.25, 4)).toEqual(['near 0 0', 'between 0 0', 'far 0 0', 'near 0 0']);
  expect(await layersAt(11.5, 2.5, 3)).toEqual(['instances 1 0', 'instances 0 1', 'instances 1 0']);
  expect(await layersAt(12, 11, 2)).toEqual(['sprites 0 2', 'sprites 0 1']);
  expect(await layersAt(2.5, 13.5, 2)).toEqual(['points 0 0', 'points 0 1']);
  const [x, y] = places.get('lines 0 0')[5];
  expect(await pickedAt(x, y + 2)).toBe('nothing');
  expect(await service.pick({ ...ask(x, y + 2), reach: 2 })).toMatchObject({ call: at.lines, part: { primitive: 0 } });
});

test('a click says so where a pass mixes, blurs or scatters its pictures', async ({ hooked, replayer }) => {
  const { file, at } = await recordMarked(hooked, () => {
    const gl = kit.context({ width: 16, height: 16 });
    for (const unit of [0, 1]) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      const texture = kit.texture(gl);
      gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 16, 16);
      kit.framebuffer(gl, { COLOR_ATTACHMENT0: texture });
      kit.cover(gl, 'void main() { gl_FragColor = vec4(at, 0, 1); }');
      kit.draw(gl);
      mark(`picture${unit}`);
    }
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    for (const [name, color] of Object.entries({
      mixed: 'mix(texture2D(a, at), texture2D(b, at), .6)',
      scattered: 'texture2D(a, vec2(.1)) + texture2D(a, vec2(.9))',
      blurred: 'texture2D(a, at - .15) + texture2D(a, at + .15)',
    })) {
      const program = kit.cover(gl, `uniform sampler2D a, b; void main() { gl_FragColor = ${color}; }`);
      gl.uniform1i(gl.getUniformLocation(program, 'b'), 1);
      kit.draw(gl);
      mark(name);
    }
  });
  const { context } = listPaints(openCapture(file)).at(-1);
  const service = await openService(replayer, file, context);
  const pick = (call, layer = 0) => service.pick({ image: { context, object: 0 }, x: 5, y: 5, call, layer });
  const doubted = (call, doubt) => ({ call, doubts: [expect.stringContaining(doubt)] });
  expect(await pick(at.mixed)).toMatchObject(doubted(at.picture1, 'mixes several pictures'));
  expect(await pick(at.mixed, 1)).toMatchObject({ call: at.picture0, through: [at.mixed] });
  expect(await pick(at.scattered)).toMatchObject(doubted(at.scattered, 'is not known'));
  expect(await pick(at.blurred)).toMatchObject(doubted(at.picture0, 'is blurred'));
});

// Each app has "Vase" in its middle. `outlined` is what a click at a place outlines, by the app's own geometry.
for (const [app, { behind = [], outlined, tag = ['@long'] }] of Object.entries({
  'pixi.html': { outlined: { at: [200, 90], bounds: [170, 60, 230, 120] }, tag: [] },
  'maplibre.html?attach': { behind: ['Lake', 'Land'], outlined: { at: [10, 10], bounds: [0, 0, 240, 180] } },
  'babylon.html': {},
  'playcanvas.html?attach': {},
  'three-webgpu.html': {},
})) {
  test(`a click finds an engine's object in ${app}`, { tag }, async ({ page, origin, replayer }) => {
    await openApp(page, origin, app);
    const file = await captureApp(page);
    const capture = openCapture(file);
    const { call, context } = lastCanvasPaint(listPaints(capture));
    const service = await openService(replayer, file, context);
    await service.prepareSeeking();
    const ask = (x, y, layer = 0) => ({ image: { context, object: 0 }, x, y, call, layer });
    for (const [layer, name] of ['Vase', ...behind].entries()) {
      const picked = await service.pick(ask(120, 90, layer));
      expect([subjectOf(capture, picked.call, picked.part).object, picked.doubts]).toEqual([name, []]);
    }
    if (outlined)
      expect(boundsOfPath((await service.pickedContour(ask(...outlined.at))).path)).toEqual(outlined.bounds);
  });
}
