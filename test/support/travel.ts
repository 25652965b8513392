import { expect } from '@playwright/test';
import { flipRows } from './command.ts';

/** Loads an exported page that may fetch nothing, and gives its last canvas's pixels, top row first. */
export async function pixelsOfExport(browser, html) {
  const page = await browser.newPage();
  const complaints = [];
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('dialog', (dialog) => complaints.push(dialog.message()) && dialog.dismiss());
  await page.route('**', (route) =>
    route.request().isNavigationRequest()
      ? route.fulfill({ body: html, contentType: 'text/html' })
      : complaints.push(route.request().url()) && route.abort(),
  );
  await page.goto('http://localhost/export.html');
  const { bottomUp, height, ...facts } = await page.evaluate(() => {
    const canvas = [...document.querySelectorAll('canvas')].at(-1);
    const gl = canvas.getContext('webgl2') ?? canvas.getContext('webgl');
    const pixels = new Uint8Array(canvas.width * canvas.height * 4);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    const elements = [...document.body.querySelectorAll('*')].map(({ localName }) => localName);
    return { bottomUp: pixels.toBase64(), width: canvas.width, height: canvas.height, title: document.title, elements };
  });
  await page.close();
  expect(complaints).toEqual([]);
  return { ...facts, height, pixels: flipRows(Buffer.from(bottomUp, 'base64'), height) };
}

/** Opens a file in the replayer, and asks its service one question. */
export const askAbout = (replayer, file, name, ask) =>
  replayer.evaluate(
    async ([bytes, name, ask]) => {
      const service = createReplayService();
      await service.open(bytes);
      return service[name](ask).finally(() => service.close());
    },
    [file, name, ask],
  );

/**
 * Runs in the page: two frames that render to a texture and show it, beside much that the picture does not need.
 * `change` names one thing to do differently.
 */
export async function recordClutter({ change, fromLoad, text = 'plain' } = {}) {
  if (fromLoad) gltape.start();
  const gl = kit.context();
  const named = (object, name) => {
    gltape.label(object, name);
    return object;
  };
  const noise = (name, seed) => {
    const texture = named(kit.texture(gl), name);
    const texels = kit.noise(64 * 64 * 4, seed);
    if (change === 'texel' && name === 'pattern') texels[(64 * 2 + 5) * 4] ^= 128;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 64, 64, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
    return texture;
  };
  const [pattern, hidden] = [noise('pattern', 1), noise('hidden', 2), noise('unused', 3)];
  const target = named(kit.texture(gl), text);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 32, 32);
  const framebuffer = named(kit.framebuffer(gl, { COLOR_ATTACHMENT0: target }), 'pass');
  const program = kit.program(
    gl,
    '3 in vec2 p; out vec2 at; void main() { at = p; gl_Position = vec4(p * 2. - 1., 0, 1); }',
    `3 in vec2 at; uniform sampler2D map; uniform vec4 tint; out vec4 c; // ${text}
    void main() { c = vec4(texture(map, at).rgb, 1) * tint; }`,
  );
  const tint = gl.getUniformLocation(program, 'tint');
  named(kit.buffer(gl, kit.noise(4096, 4)), 'spare');
  named(kit.buffer(gl, new Float32Array([0, 0, 2, 0, 0, change === 'vertex' ? 1.5 : 2])), 'corners');
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  const draw = (into, texture, red) => {
    gl.bindFramebuffer(gl.FRAMEBUFFER, into);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.uniform4f(tint, red, 1, 1, 1);
    kit.draw(gl);
  };
  if (!fromLoad) gltape.start();
  for (const red of [0.25, change === 'uniform' ? 0.5 : 0.75]) {
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    for (let polls = change === 'timing' ? 5 : 1; polls > 0; polls--) gl.clientWaitSync(fence, 0, 0);
    if (change === 'state') gl.enable(gl.CULL_FACE);
    gltape.pushGroup(text);
    draw(framebuffer, change === 'binding' ? hidden : pattern, red);
    gltape.popGroup();
    draw(null, hidden, 1);
    draw(null, target, 1);
    gltape.endFrame();
  }
  return { pixels: kit.pixels(gl), file: await gltape.stop() };
}
