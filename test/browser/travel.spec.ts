import { readFile, writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { openCapture } from '../../core/format/container/open.ts';
import { commandJson, runCommand } from '../support/command.ts';
import { callsOf, expectExact, test } from '../support/recorder-page.ts';
import { askAbout, pixelsOfExport, recordClutter } from '../support/travel.ts';

// biome-ignore lint/suspicious/noTemplateCurlyInString: it is to break out of a template
const HOSTILE = '</script><img src=x onerror=alert(1)><!--<script> ` ${alert(2)} \\u */ \u2028 alert(3) "\'';

test('an export draws the same pixels, and the page’s text stays text', async ({ hooked, browser }, info) => {
  const [capture, html] = ['scene.gltape', 'scene.html'].map((name) => info.outputPath(name));
  await hooked.evaluate((title) => (document.title = title), `</title>${HOSTILE}`);
  for (const fromLoad of [true, false]) {
    const { file, pixels } = await hooked.evaluate(recordClutter, { fromLoad, text: HOSTILE });
    await writeFile(capture, file);
    await commandJson('export', capture, '-o', html);
    const source = await readFile(html, 'utf8');
    const exported = await pixelsOfExport(browser, source);
    expect([...exported.pixels]).toEqual(pixels);
    expect(exported.title).toBe(await hooked.title());
    expect(new Set(exported.elements)).toEqual(new Set(['script', 'canvas']));
    expect(source).toMatch(/gl2?\.bindTexture\(gl2?\.TEXTURE_2D, patternTexture2?\);/);
  }
});

test('a trim keeps what the picture needs, and nothing else', async ({ hooked, replayer }, info) => {
  const [capture, output] = ['scene.gltape', 'trim.gltape'].map((name) => info.outputPath(name));
  const labelsOf = (file) => openCapture(file).manifest.labels.map(([, label]) => label);
  const drawsOf = (file) => callsOf(file).filter(({ name }) => name === 'drawArrays');

  const loaded = await hooked.evaluate(recordClutter, { fromLoad: true });
  await writeFile(capture, loaded.file);
  expect(await commandJson('trim', capture, '-o', output, '--software')).toMatchObject({ extent: 'minimal' });
  await hooked.reload();
  const running = await hooked.evaluate(recordClutter);
  const last = drawsOf(running.file).at(-1).index;
  const trims = [
    { file: new Uint8Array(await readFile(output)), pixels: loaded.pixels },
    { ...(await askAbout(replayer, running.file, 'trim', { call: last, seconds: 60 })), pixels: running.pixels },
  ];
  for (const trim of trims) {
    await expectExact(replayer, trim, { notes: [/trimmed/] });
    expect(labelsOf(trim.file).sort()).toEqual(['corners', 'pass', 'pattern', 'plain']);
    expect(drawsOf(trim.file)).toHaveLength(2);
    // The pattern and the picture.
    expect(openCapture(trim.file).payloads.count).toBe(2);
  }

  const offscreen = await askAbout(replayer, running.file, 'trim', {
    call: drawsOf(running.file)[0].index,
    seconds: 60,
  });
  expect(labelsOf(offscreen.file).sort()).toEqual(['corners', 'pass', 'pattern', 'plain']);
  expect(drawsOf(offscreen.file)).toHaveLength(1);
});

test('a diff names each kind of change, and neither ids nor timing', async ({ hooked, replayer }, info) => {
  // One page makes them all, so each capture has other ids.
  const record = async (change) => {
    const { file } = await hooked.evaluate(recordClutter, { change });
    await hooked.evaluate(() => {
      document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context').loseContext();
      document.body.replaceChildren();
    });
    return file;
  };
  const base = await record();
  const against = async (change) => askAbout(replayer, base, 'diff', { other: await record(change) });
  const none = { calls: [], state: [], uniforms: [], buffers: [], textures: [], pictures: [] };

  expect(await against('timing')).toEqual({ ...none, same: true, differingCalls: 0 });
  expect(await against('state')).toMatchObject({
    ...none,
    calls: [0, 1].map(() => ({ kind: 'added', b: { text: 'enable(CULL_FACE)' } })),
    state: [{ name: 'CULL_FACE', a: 'false', b: 'true', draws: 6 }],
  });
  expect(await against('vertex')).toMatchObject({
    calls: [],
    buffers: [{ name: 'p', a: 'vertex 2, at byte 16: [0, 2]', b: 'vertex 2, at byte 16: [0, 1.5]' }],
  });
  const { textures } = await against('texel');
  expect(textures).toMatchObject([{ name: 'map', a: expect.stringContaining('texel 5, 2, one of 1 texel') }]);
  expect(await against('binding')).toMatchObject({
    calls: [0, 1].map(() => ({ kind: 'changed', params: ['texture'] })),
  });

  const [a, b, png] = ['a.gltape', 'b.gltape', 'marked.png'].map((name) => info.outputPath(name));
  await Promise.all([writeFile(a, base), writeFile(b, await record('uniform'))]);
  const { code, stdout } = await runCommand(['diff', a, b, '--json', '--software', '--png', png]);
  const difference = JSON.parse(stdout);
  expect(code).toBe(1);
  expect(difference).toMatchObject({
    calls: [{ kind: 'changed', params: ['x'] }],
    uniforms: [{ name: 'tint', a: '[0.75, 1, 1, 1]', b: '[0.5, 1, 1, 1]', draws: 1 }],
  });
  const marked = new Uint32Array(decode(await readFile(png)).data.buffer).filter((pixel) => pixel === 0xff2800e6);
  expect(marked.length).toBeGreaterThan(900);
  expect(difference.pictures).toMatchObject([{ differingPixels: marked.length }]);

  const draws = callsOf(base).flatMap(({ name, index }) => (name === 'drawArrays' ? index : []));
  const ofDraws = await askAbout(replayer, base, 'diff', { draws: [draws[0], draws[3]] });
  expect(ofDraws).toMatchObject({ state: [], uniforms: [{ a: '[0.25, 1, 1, 1]', b: '[0.75, 1, 1, 1]' }] });
  expect(ofDraws.pictures).toHaveLength(1);
});

test('a trim keeps a buffer behind an enabled array that the program does not read', async ({ hooked, replayer }) => {
  const { file, pixels } = await hooked.evaluate(async () => {
    gltape.start();
    const gl = kit.context();
    const programOf = (color) =>
      kit.program(
        gl,
        `3 layout(location = 0) in vec4 p; layout(location = 1) in vec4 q; out vec4 v;
          void main() { v = ${color}; gl_Position = p; gl_PointSize = 2.; }`,
        '3 in vec4 v; out vec4 c; void main() { c = v; }',
      );
    const point = (location, ...values) => {
      kit.buffer(gl, new Float32Array(values));
      gl.vertexAttribPointer(location, 4, gl.FLOAT, false, 0, 0);
    };
    gl.enableVertexAttribArray(0);
    gl.enableVertexAttribArray(1);
    point(0, -0.5, 0, 0, 1);
    point(1, 0, 0, 0, 0);
    programOf('vec4(1)');
    gl.drawArrays(gl.POINTS, 0, 1);
    kit.clear(gl, 0, 0, 1);
    gl.drawArrays(gl.POINTS, 0, 1);
    point(0, 0.5, 0, 0, 1);
    point(1, 0, 1, 0, 1);
    programOf('q');
    gl.drawArrays(gl.POINTS, 0, 1);
    return { pixels: kit.pixels(gl), file: await gltape.stop() };
  });
  const drawsOf = (bytes) => callsOf(bytes).filter(({ name }) => name === 'drawArrays');
  const trim = await askAbout(replayer, file, 'trim', { call: drawsOf(file).at(-1).index, seconds: 0 });
  expect(trim.extent).toBe('dependencies');
  expect(drawsOf(trim.file)).toHaveLength(2);
  await expectExact(replayer, { ...trim, pixels }, { notes: [/trimmed/] });
});

test('a trim keeps only the size of an upload that is written over', async ({ hooked, replayer }) => {
  const { file, pixels } = await hooked.evaluate(async () => {
    gltape.start();
    const gl = kit.context();
    const texture = kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 64, 64, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(64 * 64 * 4, 1));
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: texture });
    kit.clear(gl, 0, 1, 0);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    kit.program(
      gl,
      '3 in vec4 p; void main() { gl_Position = p; }',
      '3 uniform sampler2D map; out vec4 c; void main() { c = texture(map, vec2(0.5)); }',
    );
    kit.buffer(gl, kit.noise(5000, 2));
    gl.bufferSubData(gl.ARRAY_BUFFER, 0, new Float32Array([-1, 1, 1, 1, -1, -1]));
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(0);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    return { pixels: kit.pixels(gl), file: await gltape.stop() };
  });
  expect(pixels.slice(0, 4)).toEqual([0, 255, 0, 255]);
  const call = callsOf(file).find(({ name }) => name === 'drawArrays').index;
  // The dependencies show that the texture is cleared, and only a replay that the buffer's rest is unread.
  for (const [seconds, payloads] of [
    [0, 1],
    [60, 0],
  ]) {
    const trim = await askAbout(replayer, file, 'trim', { call, seconds });
    await expectExact(replayer, { ...trim, pixels }, { notes: [/trimmed/] });
    const { payloads: kept } = openCapture(trim.file);
    const sizes = Array.from({ length: kept.count }, (_, id) => kept.sizeOf(id));
    expect(sizes.filter((size) => size !== pixels.length)).toHaveLength(payloads);
  }
});

test('a diff in mid-run names the buffer that a draw lacks', async ({ hooked, replayer }) => {
  const [whole, ...lacking] = await hooked.evaluate(async () => {
    const files = [];
    for (const target of [undefined, 'ELEMENT_ARRAY_BUFFER', 'UNIFORM_BUFFER', 'ARRAY_BUFFER']) {
      const gl = kit.context();
      kit.cover(gl, '3 uniform Look { vec4 tint; }; out vec4 c; void main() { c = tint; }');
      kit.buffer(gl, new Uint8Array([0, 1, 2]), gl.ELEMENT_ARRAY_BUFFER);
      const look = kit.buffer(gl, new Float32Array(4).fill(1), gl.UNIFORM_BUFFER);
      if (target !== 'UNIFORM_BUFFER') gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, look);
      if (target === 'ELEMENT_ARRAY_BUFFER') gl.bindBuffer(gl[target], null);
      if (target === 'ARRAY_BUFFER') gl.enableVertexAttribArray(3);
      gltape.start();
      gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_BYTE, 0);
      files.push(await gltape.stop());
      gl.getExtension('WEBGL_lose_context').loseContext();
    }
    return files;
  });
  const states = [];
  for (const other of lacking) states.push((await askAbout(replayer, whole, 'diff', { other })).state);
  expect(states).toMatchObject([
    [{ name: 'element buffer', a: 'bound', b: 'none' }],
    [{ name: 'buffer of block Look', a: 'bound', b: 'none' }],
    [{ name: 'array 3', b: 'enabled, with no buffer' }],
  ]);
});
