import { expect } from '@playwright/test';
import * as GL from '../../core/api/gl.ts';
import { SNAPSHOT } from '../../core/format/capture.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { openService, recordMarked, texelOf } from '../support/experiments.ts';
import { callsOf, test } from '../support/recorder-page.ts';

const CANVAS = { context: 0, object: 0 };
const [BLUE, RED, GREEN] = [
  [0, 0, 255, 255],
  [255, 0, 0, 255],
  [0, 255, 0, 255],
];

test.beforeEach(({ hooked }) => hooked.addScriptTag({ url: '/test/fixtures/quad-kit.js' }));

/** A draw for each way to be rejected, all over the middle of the canvas. */
function rejectedQuads(attributes) {
  const { gl, quad, under } = quadScene(attributes);
  const green = { color: [0, 1, 0, 1] };
  kit.clear(gl, 0, 0, 1);
  mark('cleared');
  gl.enable(gl.DEPTH_TEST);
  quad('written', { z: -0.5 });
  quad('depth', { ...green, z: 0.5, box: [6, 6, 4, 4] });
  quad('halfHidden', { ...green, z: 0.5, box: [0, 4, 6, 2] });
  gl.disable(gl.DEPTH_TEST);
  under('CULL_FACE', () => quad('culled', { ...green, box: [12, 4, -8, 8] }));
  gl.scissor(0, 0, 2, 2);
  mark('scissorBox');
  under('SCISSOR_TEST', () => quad('scissor', green));
  quad('discarded', { color: [0, 1, 0, -1] });
  gl.stencilFunc(gl.EQUAL, 1, 255);
  mark('stencilFunc');
  under('STENCIL_TEST', () => quad('stencil', green));
  gl.colorMask(false, false, false, false);
  mark('colorMask');
  quad('masked', green);
  gl.colorMask(true, true, true, true);
  quad('refused', { count: -1 });
  quad('empty', { count: 2 });
  quad('degenerate', { box: [4, 4, 0, 8] });
  quad('off-screen', { box: [20, 4, 8, 8] });
  gl.viewport(100, 0, 16, 16);
  mark('viewportBox');
  quad('viewport', green);
  gl.viewport(0, 0, 16, 16);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  mark('blendFunc');
  under('BLEND', () => quad('no-change', { color: [0, 1, 0, 0], box: [0, 14, 2, 2] }));
  quad('overdrawn', { ...green, box: [14, 14, 2, 2] });
  quad('drawn', { box: [13, 13, 3, 3] });
}

for (const attributes of [{ api: 'webgl2', antialias: true }, { api: 'webgl' }]) {
  test(`pixel history and explain name what rejected each draw, on ${attributes.api}`, async ({ hooked, replayer }) => {
    const { file, at, last } = await recordMarked(hooked, rejectedQuads, attributes);
    const service = await openService(replayer, file);
    const rejected = (outcome, cause) => ({ call: at[outcome], before: RED, after: RED, outcome, cause });
    expect(await service.pixelHistory(CANVAS, 7, 8, last)).toEqual([
      { call: at.cleared, before: [0, 0, 0, 0], after: BLUE, outcome: 'cleared' },
      { call: at.written, before: BLUE, after: RED, outcome: 'written' },
      rejected('depth', at.cleared + 1),
      rejected('culled', at.CULL_FACE),
      rejected('scissor', at.scissorBox),
      rejected('discarded', expect.any(Number)),
      rejected('stencil', at.stencilFunc),
      rejected('masked', at.colorMask),
    ]);
    expect(await service.primitiveAt(at.written, 5, 10)).toEqual({ instance: 0, primitive: 0 });
    expect(await service.primitiveAt(at.written, 10, 5)).toEqual({ instance: 0, primitive: 1 });

    const expected = {
      refused: [/INVALID_VALUE/, at.refused],
      empty: [/2 vertices make no whole primitive/, at.empty],
      degenerate: [/no area/],
      'off-screen': [/right of the view/, at['off-screen'] - 1],
      culled: [/cullFace is BACK/, at.CULL_FACE, 'frontFace(CW)', 64],
      viewport: [/100, 0, 16, 16/, at.viewportBox, 'viewport(0, 0, 16, 16)', 64],
      scissor: [/0, 0, 2, 2/, at.scissorBox, 'disable(SCISSOR_TEST)', 64],
      discarded: [/discards every/, expect.any(Number)],
      stencil: [/EQUAL, reference 1/, at.stencilFunc, 'disable(STENCIL_TEST)', 64],
      depth: [new RegExp(`Call ${at.written} drew there first`), at.cleared + 1, 'disable(DEPTH_TEST)', 16],
      masked: [/colour mask/, at.colorMask, 'colorMask(true, true, true, true)', 64],
      'no-change': [/SRC_ALPHA, ONE_MINUS_SRC_ALPHA/, at.blendFunc, 'disable(BLEND)', 4],
      overdrawn: [/4 pixels, but call \d+ covers/, at.drawn],
      drawn: [/visible in 9 pixels/],
    };
    for (const [name, [message, ...facts]] of Object.entries(expected)) {
      const { verdict, cause, fix, ...rest } = await service.explain(at[name]);
      expect
        .soft([verdict, rest.message, cause, fix?.description, fix?.pixels])
        .toEqual([name, expect.stringMatching(message), facts[0], facts[1], facts[2]]);
    }
    const { stages } = await service.explain(at.halfHidden);
    expect(stages.map(({ name, count }) => `${count} ${name}`).slice(0, 4)).toEqual([
      '4 vertices',
      '2 primitives',
      '2 on screen',
      '2 facing',
    ]);
    expect(stages.at(-1)).toEqual({ name: 'visible pixels', count: 8 });
    expect(await service.staysExact()).toBe(true);
  });
}

for (const api of ['webgl2', 'webgl']) {
  test(`overlays, probes and edits are right by construction, on ${api}`, async ({ hooked, replayer }) => {
    const { file, at, ids, last } = await recordMarked(hooked, rejectedQuads, { api });
    const service = await openService(replayer, file);
    const counts = async (name, kind) => (await service.overlay(at[name], kind)).legend.map(({ pixels }) => pixels);
    expect(await counts('depth', 'highlight')).toEqual([16]);
    expect(await counts('halfHidden', 'depth')).toEqual([8, 4]);
    expect(await counts('stencil', 'stencil')).toEqual([0, 64]);
    expect(await counts('culled', 'backFaces')).toEqual([0, 64]);
    expect(await counts('scissor', 'viewport')).toEqual([4, 0, 252]);
    expect(await counts('halfHidden', 'overdraw')).toEqual([64 - 16 - 4 + 8, 16 + 4, 0, 0, 0, 0]);
    const wires = await service.overlay(at.written, 'wireframe');
    const isWire = (x, y) => texelOf({ ...wires, values: wires.pixels }, x, y)[3] > 0;
    expect([isWire(8, 8), isWire(6, 9), isWire(1, 1)]).toEqual([true, false, false]);

    // The kit puts one line before the source.
    const probe = (name, line, expression) => service.probe({ call: at[name], line: line + 1, expression });
    const doubled = await probe('written', 3, 'doubled');
    expect([doubled.type.name, ...texelOf(doubled, 4, 11)]).toEqual(['vec2', 0.125, 0.125, 0, 0]);
    const branch = await probe('written', 6, 'int(doubled.y)');
    expect([texelOf(branch, 4, 11)[0], ...[4, 11, 12].map((x) => branch.reached[11 * 16 + x])]).toEqual([7, 2, 1, 0]);
    expect(texelOf(await probe('discarded', 4, 'color.a < 0.'), 8, 8)).toEqual([1, 0, 0, 0]);
    await expect(probe('written', 3, 'absent')).rejects.toThrow(/'absent' is not declared there/);

    const middle = async (...edits) => texelOf(await service.imageAt(CANVAS, last, { edits }), 7, 8);
    const from = await replayer.evaluate((bytes) => {
      const capture = openCapture(bytes);
      return Array.from({ length: 12 }, (_, n) => capture.call(n).args[1]).find((text) =>
        String(text).includes('discard'),
      );
    }, file);
    expect(await middle({ kind: 'skip', call: at.written })).toEqual(GREEN);
    expect(await middle({ kind: 'shader', from, to: from.replace('= color;', '= color.gbra;') })).toEqual(BLUE);
    expect(
      await middle({
        kind: 'uniform',
        program: ids.program,
        name: 'color',
        type: GL.FLOAT_VEC4,
        values: [1, 1, 0, 1],
        call: at.written,
      }),
    ).toEqual([255, 255, 0, 255]);
    expect(await middle({ kind: 'state', call: at.stencil, settings: [['disable', GL.STENCIL_TEST]] })).toEqual(GREEN);
    expect(await middle()).toEqual(RED);

    const { milliseconds, isSoftware } = await service.timings();
    expect(milliseconds.map(([call]) => call)).toEqual(expect.arrayContaining([at.cleared, at.written, at.drawn]));
    expect(milliseconds.every(([, time]) => time >= 0) && milliseconds.some(([, time]) => time > 0) && isSoftware).toBe(
      true,
    );
    expect(await service.staysExact()).toBe(true);
  });
}

test('depth that the page leaves alone counts as unwritten, and is restored after an edit writes it', async ({
  hooked,
  replayer,
}) => {
  const file = await hooked.evaluate(() => {
    globalThis.mark = () => {};
    const { gl, quad } = quadScene();
    const [color, depth] = [gl.RGBA8, gl.DEPTH_COMPONENT32F].map((format) => {
      const texture = kit.texture(gl);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, 16, 16);
      return texture;
    });
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: color, DEPTH_ATTACHMENT: depth });
    gl.clearBufferfv(gl.DEPTH, 0, [0.75]);
    gltape.start();
    gl.clear(gl.COLOR_BUFFER_BIT);
    quad();
    return gltape.stop();
  });
  const capture = openCapture(file);
  const draw = capture.callCount - 1;
  const { attachments } = new StateCursor(capture).seek(draw).contexts[0].drawFramebuffer.value;
  const [color, depth] = [GL.COLOR_ATTACHMENT0, GL.DEPTH_ATTACHMENT].map((at) => attachments.get(at).value.object);
  expect([color.writtenAt, depth.writtenAt]).toEqual([draw, SNAPSHOT]);

  const service = await openService(replayer, file);
  const image = { context: 0, object: depth.id, aspect: 'depth' };
  const depthWith = async (...edits) => texelOf(await service.imageAt(image, draw, { edits }), 8, 8)[0];
  expect(await depthWith({ kind: 'state', call: draw, settings: [['enable', GL.DEPTH_TEST]] })).toBe(0.5);
  expect(await depthWith()).toBe(0.75);
});

/** Each adds to `n`, and ends until `1.` in its head or in `STEP` becomes `0.`. */
const LOOPS = {
  webgl: [
    'for (float x = 0.; x < 4.; x += 1.) n += 1.;',
    'if (at.x > 2.) for (float x = 0.; x < 4.; x += STEP) n = 0.; else for (float x = 0.; x < 4.; x += STEP) { n += 1.; }',
  ],
  webgl2: [
    'float x = 0.; while ((x += 1.) < 5.) n += 1.;',
    'float x = 0.; do { do x += STEP; while (false); n += 1.; } while (x < 4.);',
    'float x = 0.; for (;;) { if (x > 3.) break; n += 1.;\n x += 1.; }',
  ],
};

test('an edit that makes a loop endless is cut short, and other loops run in full', async ({ hooked, replayer }) => {
  for (const [api, loops] of Object.entries(LOOPS)) {
    for (const loop of loops) {
      const [start, output] = api === 'webgl' ? ['', 'gl_FragColor'] : ['3 out vec4 color;', 'color'];
      const fragment = `${start}
        #define STEP 1.
        void main() {
          int total = 0;
          for (int i = 0; i < 20000; i++) total++;
          float n = 0.;
          ${loop}
          ${output} = vec4(n == 4., total == 20000, n == 1e4, 1);
        }`;
      const record = ([api, fragment]) => {
        const gl = kit.context({ api, width: 2, height: 2 });
        kit.cover(gl, fragment);
        kit.draw(gl);
      };
      const { file, last } = await recordMarked(hooked, record, [api, fragment]);
      const from = callsOf(file).findLast(({ name }) => name === 'shaderSource').args[1];
      const service = await openService(replayer, file);
      const colorWith = async (to) =>
        texelOf(await service.imageAt(CANVAS, last, { edits: [{ kind: 'shader', from, to }] }), 0, 0);
      const endless = from.replace(/(STEP|x \+=) 1\./g, '$1 0.');
      expect(await colorWith(from.replace(/(STEP|x \+=) 1\./g, '$1 1.0')), loop).toEqual([255, 255, 0, 255]);
      expect(await colorWith(endless), loop).toEqual([0, 255, 255, 255]);
      const line = endless.split('\n').length - 1;
      const edits = [{ kind: 'shader', from, to: endless }];
      expect(texelOf(await service.probe({ call: last, line, expression: 'n', edits }), 0, 0)[0], loop).toBe(10_000);
      await hooked.reload();
    }
  }
});

test('reads every kind of image as of a call', async ({ hooked, replayer }) => {
  const { file, at, ids, last } = await recordMarked(hooked, () => {
    const gl = kit.context({ width: 4, height: 4, stencil: true, antialias: true });
    const { COMPRESSED_RGB_S3TC_DXT1_EXT: dxt1 } = gl.getExtension('WEBGL_compressed_texture_s3tc');
    const named = (name, target = gl.TEXTURE_2D) => {
      const texture = kit.texture(gl, target);
      gltape.label(texture, name);
      return texture;
    };
    const upload = (name, internalformat, format, type, texels) => {
      named(name);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl[internalformat], 1, 2, 0, gl[format], gl[type], texels);
    };
    upload('float', 'RG32F', 'RG', 'FLOAT', new Float32Array([1, 2, Number.NaN, -1e30]));
    upload('int', 'R32I', 'RED_INTEGER', 'INT', new Int32Array([1, -(2 ** 31)]));
    upload('luminance', 'LUMINANCE', 'LUMINANCE', 'UNSIGNED_BYTE', new Uint8Array([1, 0, 0, 0, 77]));
    upload('srgb', 'SRGB8', 'RGB', 'UNSIGNED_BYTE', new Uint8Array([0, 0, 0, 0, 3, 100, 201]));
    mark('uploaded');
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 1, 1, 1, gl.RGB, gl.UNSIGNED_BYTE, new Uint8Array([9, 9, 9]));
    named('compressed');
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, dxt1, 4, 4, 0, new Uint8Array([0, 0xf8, 0, 0, 0, 0, 0, 0]));
    named('array', gl.TEXTURE_2D_ARRAY);
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 2, gl.RGBA8UI, 2, 2, 3);
    gl.texSubImage3D(
      gl.TEXTURE_2D_ARRAY,
      1,
      0,
      0,
      2,
      1,
      1,
      1,
      gl.RGBA_INTEGER,
      gl.UNSIGNED_BYTE,
      new Uint8Array([5, 6, 7, 8]),
    );
    named('cube', gl.TEXTURE_CUBE_MAP);
    gl.texStorage2D(gl.TEXTURE_CUBE_MAP, 1, gl.RGBA8, 2, 2);
    gl.texSubImage2D(
      gl.TEXTURE_CUBE_MAP_NEGATIVE_Y,
      0,
      0,
      1,
      1,
      1,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      new Uint8Array([1, 2, 3, 4]),
    );
    const depth = named('depth');
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.DEPTH32F_STENCIL8, 4, 4);
    const samples = gl.createRenderbuffer();
    gltape.label(samples, 'samples');
    gl.bindRenderbuffer(gl.RENDERBUFFER, samples);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, 4, 4);
    gl.clearDepth(0.25);
    gl.clearStencil(0x93);
    gl.clearColor(0, 1, 0, 1);
    for (const attachments of [null, { DEPTH_STENCIL_ATTACHMENT: depth }, { COLOR_ATTACHMENT0: samples }]) {
      if (attachments) kit.framebuffer(gl, attachments);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    }
    gl.enable(gl.RASTERIZER_DISCARD);
  });
  const service = await openService(replayer, file);
  const corner = async (name, more = {}, call = last) =>
    texelOf(await service.imageAt({ context: 0, object: ids[name] ?? 0, ...more }, call), 0, 0);
  expect(await corner('float')).toEqual([Number.NaN, Math.fround(-1e30), 0, 1]);
  expect(await corner('int')).toEqual([-(2 ** 31), 0, 0, 1]);
  expect(await corner('luminance')).toEqual([77, 77, 77, 255]);
  expect([await corner('srgb'), await corner('srgb', {}, at.uploaded)]).toEqual([
    [9, 9, 9, 255],
    [3, 100, 201, 255],
  ]);
  expect(await corner('compressed')).toEqual(RED);
  expect(await corner('array', { level: 1, layer: 2 })).toEqual([5, 6, 7, 8]);
  expect(await corner('cube', { layer: 3 })).toEqual([1, 2, 3, 4]);
  expect(await corner('samples')).toEqual(GREEN);
  for (const name of ['depth', 'the canvas']) {
    expect((await corner(name, { aspect: 'depth' }))[0], name).toBeCloseTo(0.25, 6);
    expect((await corner(name, { aspect: 'stencil' }))[0], name).toBe(0x93);
  }
  await expect(corner('float', { level: 3 })).rejects.toThrow(/"float" has no image at level 3/);
  expect(await service.staysExact()).toBe(true);
});

test('an image of several bands is read whole, and as a thumbnail', async ({ hooked, replayer }) => {
  const [width, height] = [1024, 600];
  const { file, ids, last } = await recordMarked(
    hooked,
    ([width, height]) => {
      const gl = kit.context();
      gltape.label(kit.texture(gl), 'places');
      const places = new Float32Array(width * height * 2).map((_, n) =>
        n % 2 ? Math.floor(n / 2 / width) : (n / 2) % width,
      );
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RG32F, width, height, 0, gl.RG, gl.FLOAT, places);
    },
    [width, height],
  );
  await openService(replayer, file);
  for (const step of [1, 4]) {
    const found = await replayer.evaluate(
      async ([object, last, most, step]) => {
        const { values, width, height } = await service.imageAt({ context: 0, object }, last, { most });
        const expected = (n) => (n % 4 ? height - 1 - Math.floor(n / 4 / width) : (n / 4) % width) * step + (step >> 1);
        return [width, height, values.filter((value, n) => n % 4 < 2 && value !== expected(n)).length];
      },
      [ids.places, last, width / step, step],
    );
    expect(found).toEqual([width / step, height / step, 0]);
  }
});
