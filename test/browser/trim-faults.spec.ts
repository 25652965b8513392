// A trim and an export are for reporting what a draw does, wherever it draws and whatever is wrong with it.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { exportPage } from '../../analysis/export/page.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { callsOf, test } from '../support/recorder-page.ts';
import { projectRoot } from '../support/server.ts';
import { askAbout, pixelsOfExport } from '../support/travel.ts';

const drawsOf = (file) => callsOf(file).flatMap(({ fn, index }) => (fn.category === 'draw' ? index : []));
const pageOf = (file, call?) => [...exportPage(openCapture(file), call)].join('');

/** Runs in the page: draws over the right half of an 8×4 target, which is blue or far, and then paints the canvas. */
async function recordOffscreen({ api, format, samples, color, isDepth }) {
  const gl = kit.context({ api });
  for (const name of ['EXT_color_buffer_float', 'WEBGL_depth_texture']) gl.getExtension(name);
  const target = samples ? gl.createRenderbuffer() : kit.texture(gl);
  if (samples) {
    gl.bindRenderbuffer(gl.RENDERBUFFER, target);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, gl[format], 8, 4);
  } else if (api === 'webgl2') gl.texStorage2D(gl.TEXTURE_2D, 1, gl[format], 8, 4);
  else
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      gl[format],
      8,
      4,
      0,
      gl[format],
      isDepth ? gl.UNSIGNED_INT : gl.UNSIGNED_BYTE,
      null,
    );
  gl.bindTexture(gl.TEXTURE_2D, null);
  const framebuffer = kit.framebuffer(gl, { [isDepth ? 'DEPTH_ATTACHMENT' : 'COLOR_ATTACHMENT0']: target });
  const type = /^u?vec4/.exec(color)[0];
  kit.cover(
    gl,
    api === 'webgl' ? `void main() { gl_FragColor = ${color}; }` : `3 out ${type} c; void main() { c = ${color}; }`,
  );
  gl.enable(gl.DEPTH_TEST);
  gl.clearColor(0, 0, 1, 1);
  gl.scissor(4, 0, 4, 4);
  gltape.start();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  if (type === 'uvec4') gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 900, 1]);
  else gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  gl.enable(gl.SCISSOR_TEST);
  kit.draw(gl);
  gl.disable(gl.SCISSOR_TEST);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  kit.clear(gl, 1, 0, 0);
  return gltape.stop();
}

const GREEN = 'vec4(0, 1, 0, 0.5)';
const TARGETS = {
  'a texture': { format: 'RGBA8' },
  'a multisampled float renderbuffer': { format: 'RGBA16F', samples: 4 },
  'a depth renderbuffer': { format: 'DEPTH24_STENCIL8', samples: 4, isDepth: true },
  'an integer texture': { format: 'RGBA16UI', color: 'uvec4(0, 900, 0, 1)' },
  'a texture of WebGL 1': { api: 'webgl', format: 'RGBA' },
  'a depth texture of WebGL 1': { api: 'webgl', format: 'DEPTH_COMPONENT', isDepth: true },
};

for (const [n, [name, target]] of Object.entries(TARGETS).entries()) {
  test(`the export of a draw to ${name} shows that`, { tag: n === 0 ? [] : '@long' }, async ({
    hooked,
    replayer,
    browser,
  }) => {
    const options = { api: 'webgl2', color: GREEN, samples: 0, isDepth: false, ...target };
    const file = await hooked.evaluate(recordOffscreen, options);
    const [call] = drawsOf(file);
    const trim = await askAbout(replayer, file, 'trim', { call, seconds: 10 });
    expect(trim).toMatchObject({ target: expect.stringMatching(/texture|renderbuffer/), extent: 'dependencies' });
    const [left, right] = options.isDepth ? ['ffffffff', '000000ff'] : ['0000ffff', '00ff00ff'];
    for (const html of [pageOf(trim.file), pageOf(file, call)]) {
      const { pixels, elements } = await pixelsOfExport(browser, html);
      expect(pixels.toString('hex')).toBe((left.repeat(4) + right.repeat(4)).repeat(4));
      expect(elements.filter((element) => element === 'canvas')).toHaveLength(1);
    }
    if (n === 0)
      expect((await pixelsOfExport(browser, pageOf(file))).pixels.toString('hex')).toBe('ff0000ff'.repeat(1024));
  });
}

async function diagnosisOf(replayer, file) {
  const call = drawsOf(file).at(-1);
  const faults = (await askAbout(replayer, file, 'check')).filter(({ severity }) => severity !== 'advice');
  return {
    verdict: (await askAbout(replayer, file, 'explain', call)).verdict,
    atDraw: faults.filter(({ calls }) => calls.includes(call)).map(({ rule, cause }) => [rule, cause !== undefined]),
    rules: faults.map(({ rule }) => rule),
  };
}

const GATING = ['turned-away.html', 'tidied-away.html', 'black-rectangle.html'];

for (const name of readdirSync(join(projectRoot, 'examples/broken')).filter((file) => file.endsWith('.html'))) {
  test(`the trim of ${name} has its fault and no other`, { tag: GATING.includes(name) ? [] : '@long' }, async ({
    page,
    origin,
    replayer,
  }) => {
    await page.addInitScript({ path: join(projectRoot, 'dist/recorder.js') });
    await page.addInitScript(
      'gltape.start(); requestAnimationFrame = (callback) => { globalThis.nextFrame = callback; };',
    );
    await page.goto(`${origin}/examples/broken/${name}`);
    for (const isMidRun of [false, true]) {
      const file = await page.evaluate((isMidRun) => {
        if (isMidRun) gltape.start();
        for (const milliseconds of [500, 700]) {
          nextFrame(milliseconds);
          gltape.endFrame();
        }
        return gltape.stop();
      }, isMidRun);
      const whole = await diagnosisOf(replayer, file);
      const trim = await askAbout(replayer, file, 'trim', { call: drawsOf(file).at(-1), seconds: 10 });
      const { rules, ...kept } = await diagnosisOf(replayer, trim.file);
      expect(kept).toEqual({ verdict: whole.verdict, atDraw: whole.atDraw });
      expect(whole.rules).toEqual(expect.arrayContaining(rules));
      if (GATING.includes(name)) expect(rules).toEqual(whole.rules);
      expect(trim.extent).not.toBe('prefix');
      expect(trim.after.calls).toBeLessThan(trim.before.calls);
    }
  });
}

test('a trim says so when the fault lies in later calls', async ({ hooked, replayer }) => {
  const file = await hooked.evaluate(() => {
    gltape.start();
    const gl = kit.context();
    kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at, 0, 1); }');
    kit.draw(gl);
    kit.clear(gl, 1);
    return gltape.stop();
  });
  const { caveats } = await askAbout(replayer, file, 'trim', { call: drawsOf(file)[0], seconds: 1 });
  expect(caveats).toEqual([expect.stringMatching(/was overdrawn and is now drawn/)]);
});
