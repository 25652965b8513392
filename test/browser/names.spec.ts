import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { attachHint } from '../../analysis/subjects/attach-hint.ts';
import { partsOfDraw, subjectOf, unitOfPart } from '../../analysis/subjects/subjects.ts';
import { undrawnObjects } from '../../analysis/subjects/undrawn.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { captureApp, fileFrom, lastDraws, openApp, serveMinified } from '../support/apps.ts';
import { callsOf, test } from '../support/recorder-page.ts';
import { projectRoot } from '../support/server.ts';

const LEFT_OUT = { Ghost: 'invisible', Helper: 'layer', 'Far away': 'culled' };

const undrawnOf = (file) => {
  const capture = openCapture(file);
  const { objects } = undrawnObjects(capture, capture.frameCount - 1);
  return Object.fromEntries(objects.map(({ subject, reason }) => [subject.object, reason]));
};

/** The engine's own count of each object's indices tells whose a draw really is. */
function expectStage(file, facts, engine, { vertices = 'VaseGeo normal' } = {}) {
  const draws = lastDraws(file);
  const seen = draws.filter(({ object, pass }) => object && pass !== 'Sun shadow map');
  expect(Object.fromEntries(seen.map(({ object, count }) => [object, count]))).toEqual(facts);
  expect(draws.filter((draw) => draw.engine !== engine || !draw.pass)).toEqual([]);
  const [vase, cup] = ['Vase', 'Cup'].map((name) => seen.find(({ object }) => object === name));
  expect([vase.material, cup.material]).toEqual(['Brass', 'Steel']);
  expect(vase.path.slice(-2)).toEqual(['Table', 'Vase']);
  expect(vase.buffers).toContain(vertices);
  expect(vase.textures).toContain('Engraving');
  expect(cup.textures).toContainEqual(expect.stringMatching(/^Steel /));
  for (const { material, program } of seen) expect(program).not.toBe(material === 'Brass' ? 'Steel' : 'Brass');
  expect(draws).toContainEqual(
    expect.objectContaining({ object: 'Vase', count: facts.Vase, pass: 'Sun shadow map', target: 'Sun shadow map' }),
  );
  expect(draws.at(-1).object, 'the last pass is of no object').toBeUndefined();
  expect(undrawnOf(file)).toEqual(LEFT_OUT);
  return seen;
}

const STAGES = [
  ['three.html', 'three.js'],
  ['three-oldest.html', 'three.js'],
  ['three-webgpu.html', 'three.js'],
  ['babylon.html', 'Babylon.js'],
  ['playcanvas.html?attach', 'PlayCanvas'],
  ['babylon.html?modules&attach', 'Babylon.js', '@long'],
  ['playcanvas.html?global', 'PlayCanvas', '@long'],
];

for (const [app, engine, tag = []] of STAGES) {
  const options = engine === 'PlayCanvas' ? { vertices: 'Vase vertices' } : {};
  test(`${app} has its names in mid-run`, { tag }, async ({ page, origin }) => {
    const complaints = await openApp(page, origin, app);
    const file = await captureApp(page);
    const seen = expectStage(file, await page.evaluate('facts'), engine, options);
    expect(complaints).toEqual([]);
    if (engine !== 'Babylon.js') return;
    const { call } = seen.find(({ object }) => object === 'Cup');
    const instances = [0, 1].map((instance) => subjectOf(openCapture(file), call, { instance }).object);
    expect(instances).toEqual(['Cup', 'Second cup']);
  });

  test(`${app} has its names from load`, { tag: app === 'playcanvas.html?global' ? [] : '@long' }, async ({
    page,
    origin,
  }) => {
    await openApp(page, origin, app, true);
    const file = fileFrom(await page.evaluate('drawFrames(2).then(gltape.stop).then((file) => file.toBase64())'));
    expectStage(file, await page.evaluate('facts'), engine, options);
  });
}

test('a minified three.js app has its names', { tag: '@long' }, async ({ page }) => {
  const server = await serveMinified('three.js');
  await openApp(page, server.origin, 'bundle.html');
  expectStage(await captureApp(page), await page.evaluate('facts'), 'three.js');
  await server.close();
});

test('each sprite of a PixiJS batch has its name', async ({ page, origin }) => {
  await openApp(page, origin, 'pixi.html');
  const file = await captureApp(page);
  const [batch, plate, filter] = lastDraws(file);
  const capture = openCapture(file);
  expect(batch).toMatchObject({ engine: 'PixiJS', object: 'Batch of 3', count: 18 });
  expect(batch.textures).toEqual(['Cup texture', 'Engraving', 'Sprite 2 in Table texture']);
  const owners = [0, 5, 6, 11, 12].map((row) => subjectOf(capture, batch.call, { row }).object);
  expect(owners).toEqual(['Cup', 'Cup', 'Vase', 'Vase', 'Sprite 2 in Table']);
  expect(batch.textures[unitOfPart(capture, batch.call, { row: 6 })]).toBe('Engraving');
  expect(partsOfDraw(capture, batch.call)[1].subject.path).toEqual(['Stage', 'Table', 'Vase']);
  expect(plate).toMatchObject({ object: 'Plate', count: await page.evaluate('facts.Plate') });
  expect(filter).toMatchObject({ pass: 'Table filter' });
  expect(undrawnOf(file)).toEqual({ Ghost: 'invisible', 'Far away': 'culled' });
});

for (const [query, tag = []] of [['attach'], ['global', '@long']]) {
  test(`a map's layers have their names, with ?${query}`, { tag }, async ({ page, origin }) => {
    await openApp(page, origin, `maplibre.html?${query}`);
    const file = await captureApp(page);
    const draws = lastDraws(file).filter(({ object }) => object);
    expect(Object.fromEntries(draws.map(({ object, material }) => [object, material]))).toEqual({
      Land: 'background',
      Lake: 'fill',
      Crowds: 'heatmap',
      Vase: 'raster',
    });
    expect(draws.at(-1)).toMatchObject({ engine: 'MapLibre', path: ['photo', 'Vase'] });
    expect(draws.at(-1).textures).toContain('photo tile');
    expect(undrawnOf(file)).toEqual({ Ghost: 'invisible', Streets: 'zoom' });
  });
}

const sameCalls = (file) => callsOf(file).map(({ name, args }) => [name, args.length]);

for (const [app, engine, line, tag = []] of [
  ['maplibre.html?', 'MapLibre', 'attach(map)'],
  ['babylon.html?modules&', 'Babylon.js', 'attach(engine)', '@long'],
  ['playcanvas.html?', 'PlayCanvas', 'attach(app)', '@long'],
]) {
  test(`${engine} without attach makes the same calls, and gets a hint`, { tag }, async ({ browser, origin }) => {
    const files = [];
    for (const query of ['', 'attach']) {
      const page = await browser.newPage();
      await openApp(page, origin, app + query);
      files.push(await captureApp(page));
      await page.close();
    }
    const [plain, attached] = files.map(openCapture);
    expect(sameCalls(files[1])).toEqual(sameCalls(files[0]));
    expect([attachHint(plain), attachHint(attached)]).toEqual([
      { engine, line: expect.stringContaining(line) },
      undefined,
    ]);
    expect([plain.manifest.version, attached.manifest.version]).toEqual([1, 2]);
  });
}

test('three.js keeps its names while armed, follows changes, and is untouched while idle', async ({ page, origin }) => {
  await openApp(page, origin, 'three.html');
  const facts = await page.evaluate('facts');
  const { file, isRestored } = await page.evaluate(async () => {
    const methods = () => [renderer.render, renderer.renderBufferDirect, renderer.shadowMap.render, globalThis.spector];
    const before = methods();
    gltape.arm({ seconds: 0.2, stacks: true });
    for (const end = performance.now() + 800; performance.now() < end; ) await drawFrames(1);
    scene.getObjectByName('Lid').name = 'Saucer';
    await drawFrames(1);
    const file = (await gltape.stop()).toBase64();
    return { file, isRestored: methods().every((method, n) => method === before[n]) };
  });
  const { Lid, ...others } = facts;
  expectStage(fileFrom(file), { ...others, Saucer: Lid }, 'three.js');
  expect(isRestored).toBe(true);
  const { tape } = openCapture(fileFrom(file));
  const stacks = Array.from({ length: tape.length }, (_, at) => tape.recordAt(at)).filter(
    ({ fn }) => fn.name === '@stack',
  );
  expect(stacks.some(({ args }) => /renderBufferDirect.*renderObject/s.test(args[0]))).toBe(true);
  expect(stacks.filter(({ args }) => args[0].includes('gltapeFollower'))).toEqual([]);
});

test('three.js has its names in a worker', async ({ hooked }) => {
  const file = await hooked.evaluate(async () => {
    const source = `import '${location.origin}/dist/recorder.js';
      import * as THREE from '${location.origin}/node_modules/three/build/three.module.js';
      const renderer = new THREE.WebGLRenderer({ canvas: new OffscreenCanvas(8, 8) });
      const mesh = Object.assign(new THREE.Mesh(new THREE.PlaneGeometry()), { name: 'Sign', frustumCulled: false });
      gltape.start();
      renderer.render(new THREE.Scene().add(mesh), new THREE.PerspectiveCamera());
      postMessage((await gltape.stop()).toBase64());`;
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })), { type: 'module' });
    return (await new Promise((resolve) => (worker.onmessage = resolve))).data;
  });
  expect(lastDraws(fileFrom(file))).toMatchObject([{ object: 'Sign', geometry: 'PlaneGeometry', count: 6 }]);
});

test("the engines' own extensions hear what they would alone", async ({ page, origin }) => {
  // As they do it: one only if its global is free, the other by assignment.
  const theirs = () => {
    globalThis.heard = [];
    if (!globalThis.__THREE_DEVTOOLS__) {
      const value = new EventTarget();
      value.addEventListener('observe', ({ detail }) => detail.isWebGLRenderer && heard.push('three'));
      Object.defineProperty(globalThis, '__THREE_DEVTOOLS__', { value });
    }
    const earlier = globalThis.__PIXI_APP_INIT__;
    globalThis.__PIXI_APP_INIT__ = (...args) => heard.push('pixi') && earlier?.(...args);
  };
  await page.addInitScript(`${await readFile(join(projectRoot, 'dist/recorder.js'))};(${theirs})()`);
  for (const [engine, object] of [
    ['three', 'Vase'],
    ['pixi', 'Plate'],
  ]) {
    await openApp(page, origin, `${engine}.html`);
    expect(lastDraws(await captureApp(page)).map((draw) => draw.object)).toContain(object);
    expect(await page.evaluate('heard')).toEqual([engine]);
  }
});

test("Spector.js's markers name passes, and an engine that is not as expected gets a note", async ({ hooked }) => {
  const { file, refusal } = await hooked.evaluate(async () => {
    const [gl, old, odd] = [0, 1, 2].map(() => kit.context({ width: 2, height: 2 }));
    __PIXI_RENDERER_INIT__({ runners: {}, screen: {}, gl: old }, '7.4.2');
    gltape.attach({ isWebGLRenderer: true, getContext: () => odd, render() {} });
    gltape.start();
    gl.drawArrays(gl.POINTS, 0, 0);
    globalThis.spector?.setMarker('Sky');
    gl.drawArrays(gl.POINTS, 0, 0);
    globalThis.spector?.clearMarker();
    gl.drawArrays(gl.POINTS, 0, 0);
    const refusal = await Promise.try(gltape.attach, gl).catch(String);
    return { file: (await gltape.stop()).toBase64(), refusal };
  });
  expect(lastDraws(fileFrom(file)).map(({ pass }) => pass)).toEqual([undefined, 'Sky', undefined]);
  expect(openCapture(fileFrom(file)).manifest.notes).toEqual([
    { context: 1, message: expect.stringContaining('this version of PixiJS, 7.4.2') },
    { context: 2, message: expect.stringContaining('three.js (it has no method renderBufferDirect)') },
  ]);
  expect(refusal).toMatch(/^TypeError: gltape.attach\(\) takes a three.js renderer/);
});

test("PlayCanvas's debug build names its draws by markers alone", { tag: '@long' }, async ({ page, origin }) => {
  await openApp(page, origin, 'playcanvas.html?debug');
  const draws = lastDraws(await captureApp(page));
  expect(draws).toContainEqual(
    expect.objectContaining({ engine: 'PlayCanvas', pass: expect.stringContaining('Vase') }),
  );
});

test('what glass shows is a pass of its own', async ({ page, origin }) => {
  await openApp(page, origin, 'three.html');
  await page.evaluate(async () => {
    const { MeshPhysicalMaterial } = await import('three');
    scene.getObjectByName('Cup').material = new MeshPhysicalMaterial({ transmission: 1 });
  });
  const vases = lastDraws(await captureApp(page)).filter(({ object }) => object === 'Vase');
  expect(vases.map(({ pass }) => pass)).toEqual(['Sun shadow map', 'Transmission', 'Scene']);
});

for (const [app, object] of [
  ['pixi.html', 'Plate'],
  ['maplibre.html?global', 'Lake'],
  ['maplibre.html?attach', 'Lake'],
]) {
  test(`${app} is named from its first frame`, { tag: '@long' }, async ({ page, origin }) => {
    await openApp(page, origin, app, true);
    const file = fileFrom(await page.evaluate('drawFrames(1).then(gltape.stop).then((file) => file.toBase64())'));
    expect(lastDraws(file).map((draw) => draw.object)).toContain(object);
    expect(openCapture(file).manifest.notes).toEqual([]);
  });
}
