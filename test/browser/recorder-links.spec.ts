import { expect } from '@playwright/test';
import { infoOf } from '../../analysis/calls/info.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { test } from '../support/both-drivers.ts';
import { RENDERER_NAMES, WITHOUT_MESA } from '../support/drivers.ts';
import { expectExact } from '../support/recorder-page.ts';

test.skip(...WITHOUT_MESA);

/** Runs before the recorder. Lists in `waits` each call about a program that GL answers only once its link has ended. */
function listWaits() {
  const { prototype } = WebGL2RenderingContext;
  const [COMPLETION_STATUS_KHR, linking] = [0x91b1, new WeakSet()];
  globalThis.waits = [];
  // Until then every link counts as under way, however quick this machine is.
  globalThis.linksHaveEnded = false;
  for (const name of Object.keys(prototype).filter((each) => /^(get|use|link)(Program|Active|Unif|Attr)/.test(each))) {
    const native = prototype[name];
    prototype[name] = function (program, ...rest) {
      if (name === 'linkProgram') linking.add(program);
      else if (linking.has(program) && !linksHaveEnded) {
        if (rest[0] === COMPLETION_STATUS_KHR) return false;
        waits.push(name);
      }
      return native.call(this, program, ...rest);
    };
  }
}

async function linkInTheBackground(mode) {
  const gl = kit.context();
  gl.getExtension('KHR_parallel_shader_compile');
  const begin = (fragment) => {
    const program = gl.createProgram();
    const vertex = 'void main() { gl_Position = vec4(gl_VertexID == 1 ? 1 : -1, gl_VertexID == 2 ? 1 : -1, 0, 1); }';
    for (const [type, text] of [
      [gl.VERTEX_SHADER, vertex],
      [gl.FRAGMENT_SHADER, `precision highp float; out vec4 c; ${fragment}`],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, `#version 300 es\n${text}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      gl.deleteShader(shader);
    }
    gl.linkProgram(program);
    return program;
  };
  if (mode === 'recording') gltape.start();
  if (mode === 'armed') gltape.arm();
  const [used] = ['uniform vec4 tint; void main() { c = tint; }', 'void main() { c = missing; }'].map(begin);
  if (mode === 'in the snapshot') gltape.start();
  for (let frame = 0; frame < 3; frame++) {
    kit.clear(gl, 0, 0, 1);
    gl.getProgramParameter(used, 0x91b1);
    await kit.frame();
  }
  linksHaveEnded = true;
  gl.useProgram(used);
  gl.uniform4f(gl.getUniformLocation(used, 'tint'), 1, 0.5, 0, 1);
  kit.clear(gl, 0, 0, 1);
  kit.draw(gl);
  const pixels = kit.pixels(gl);
  return { waits, pixels, file: await gltape.stop() };
}

test('the recorder waits for no link that the page does not, and still keeps what each gave', async ({
  drivers: { mesa },
  origin,
}) => {
  const page = await mesa.browser.newPage();
  await page.addInitScript(listWaits);
  for (const mode of ['recording', 'armed', 'in the snapshot']) {
    await page.goto(`${origin}/hooked.html`);
    const run = await page.evaluate(linkInTheBackground, mode);
    expect(run.waits, mode).toEqual([]);
    const { tape, manifest } = openCapture(run.file);
    const reports = Array.from({ length: tape.length }, (_, position) => tape.recordAt(position))
      .filter(({ fn, result }) => fn.name === 'linkProgram' && result)
      .map(({ result }) => result);
    expect(reports, mode).toMatchObject([
      { linked: true, uniforms: [{ name: 'tint' }] },
      { linked: false, log: expect.stringContaining("'missing' : undeclared") },
    ]);
    await expectExact(mesa.replayer, run, { notes: manifest.notes.map(() => /save/i) });
  }
  await page.close();
});

test("a capture keeps its renderer's name and limits, and enables nothing on the page's context", async ({
  drivers,
}) => {
  for (const [name, driver] of Object.entries(drivers)) {
    const { file, ...seen } = await driver.record(async () => {
      const gl = kit.context();
      const { file } = await kit.recordFrame(gl, () => kit.clear(gl, 1));
      const UNMASKED_RENDERER_WEBGL = 0x9246;
      const unasked = gl.getParameter(UNMASKED_RENDERER_WEBGL);
      gl.getExtension('WEBGL_debug_renderer_info');
      const [renderer, textureSize, uniformBufferAlignment] = [
        UNMASKED_RENDERER_WEBGL,
        gl.MAX_TEXTURE_SIZE,
        gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT,
      ].map((pname) => gl.getParameter(pname));
      return { file, unasked, renderer, limits: { textureSize, uniformBufferAlignment } };
    });
    expect(seen).toMatchObject({ unasked: null, renderer: expect.stringMatching(RENDERER_NAMES[name]) });
    expect(infoOf(openCapture(file)).contexts).toMatchObject([{ renderer: seen.renderer, limits: seen.limits }]);
  }
});

test('reporting a link raises no error, though a uniform has a name too long to ask for', async ({ hooked }) => {
  const errors = await hooked.evaluate(() => {
    gltape.start();
    return Object.entries({ webgl: 200, webgl2: 600 }).map(([api, length]) => {
      const gl = kit.context({ api });
      const [outer, inner] = ['a', 'b'].map((letter) => letter.repeat(length));
      kit.cover(
        gl,
        `struct S { vec4 ${inner}; }; uniform S ${outer}; void main() { gl_FragColor = ${outer}.${inner}; }`,
      );
      kit.draw(gl);
      return gl.getError();
    });
  });
  expect(errors).toEqual([0, 0]);
});
