import { expectExact, test } from '../support/recorder-page.ts';

/** Leaves colour, depth and stencil in a target before the capture, and then draws what depends on all three. */
async function drawOverEarlierWork({ kind, depthFormat, deleted }) {
  const gl = kit.context({ stencil: true, preserveDrawingBuffer: kind === 'canvas' });
  const image = (format) => {
    if (kind === 'texture') {
      const texture = kit.texture(gl);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, 32, 32);
      return texture;
    }
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, kind === 'multisampled renderbuffer' ? 4 : 0, format, 32, 32);
    return renderbuffer;
  };
  const point = depthFormat.includes('STENCIL') ? 'DEPTH_STENCIL_ATTACHMENT' : 'DEPTH_ATTACHMENT';
  const images = kind === 'canvas' ? null : { COLOR_ATTACHMENT0: image(gl.RGBA8), [point]: image(gl[depthFormat]) };
  const target = images && kit.framebuffer(gl, images);
  const program = kit.cover(
    gl,
    '3 uniform vec4 tint; out vec4 c; void main() { c = tint * vec4(at, 1, 1); gl_FragDepth = fract(at.x * 7.3) * .9 + tint.b * at.y * .01; }',
  );
  const draw = (...tint) => {
    gl.uniform4fv(gl.getUniformLocation(program, 'tint'), tint);
    kit.draw(gl);
  };
  gl.enable(gl.SCISSOR_TEST);
  for (const [row, value] of [0x81, 0x7e, 0xff].entries()) {
    gl.scissor(0, row * 8, 32, 8);
    gl.clearStencil(value);
    gl.clear(gl.STENCIL_BUFFER_BIT);
  }
  gl.disable(gl.SCISSOR_TEST);
  gl.enable(gl.DEPTH_TEST);
  draw(1, 1, 0, 1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  for (const each of deleted ? Object.values(images) : [])
    gl[kind === 'texture' ? 'deleteTexture' : 'deleteRenderbuffer'](each);
  await kit.shown();

  return kit.recordFrame(gl, () => {
    gl.bindFramebuffer(gl.FRAMEBUFFER, target);
    gl.enable(gl.STENCIL_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    gl.depthFunc(gl.EQUAL);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.INCR);
    for (const value of [0x81, 0x7e]) {
      gl.stencilFunc(gl.EQUAL, value, 0xff);
      draw(value / 900, 0.1, 0, 0);
    }
    if (!target) return;
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
    gl.blitFramebuffer(0, 0, 32, 32, 0, 0, 32, 32, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  });
}

const DEPTH_FORMATS = [
  'DEPTH_COMPONENT16',
  'DEPTH_COMPONENT24',
  'DEPTH_COMPONENT32F',
  'DEPTH24_STENCIL8',
  'DEPTH32F_STENCIL8',
];
const CASES = [
  ...['texture', 'renderbuffer'].flatMap((kind) => [
    ...DEPTH_FORMATS.map((depthFormat) => ({ kind, depthFormat })),
    { kind, depthFormat: 'DEPTH24_STENCIL8', deleted: true },
  ]),
  { kind: 'canvas', depthFormat: 'DEPTH24_STENCIL8' },
  { kind: 'multisampled renderbuffer', depthFormat: 'DEPTH24_STENCIL8', notes: [/multisampled/, /multisampled/] },
];

for (const { notes, ...target } of CASES) {
  test(`keeps what was drawn to a ${target.deleted ? 'deleted ' : ''}${target.kind} with ${target.depthFormat}`, async ({
    hooked,
    replayer,
  }) => {
    await expectExact(replayer, await hooked.evaluate(drawOverEarlierWork, target), { notes });
  });
}

test('keeps several render targets, and the choice among them', async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(() => {
    const gl = kit.context();
    gl.getExtension('EXT_color_buffer_float');
    const [first, second, third] = [gl.RGBA16F, gl.RGBA8, gl.R11F_G11F_B10F].map((format, unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      const texture = kit.texture(gl);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, 32, 32);
      return texture;
    });
    const show = kit.cover(
      gl,
      '3 uniform sampler2D t[3]; out vec4 c; void main() { c = fract(texture(t[0], at) * 99. + texture(t[1], at) + texture(t[2], at)); }',
    );
    gl.uniform1iv(gl.getUniformLocation(show, 't'), [0, 1, 2]);
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: first, COLOR_ATTACHMENT1: second, COLOR_ATTACHMENT2: third });
    kit.cover(gl, '3 out vec4 c[3]; void main() { c[0] = c[1] = c[2] = vec4(at, .3, 1) * .3; }');
    gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1, gl.COLOR_ATTACHMENT2]);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    kit.draw(gl);
    gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.NONE, gl.COLOR_ATTACHMENT2]);
    gl.getExtension('OES_draw_buffers_indexed').colorMaskiOES(2, true, false, true, true);
    return kit.recordFrame(gl, () => {
      kit.draw(gl);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      gl.useProgram(show);
      kit.draw(gl);
    });
  });
  await expectExact(replayer, run);
});

test("keeps WebGL 1's preserved canvas and colour renderbuffers", async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(async () => {
    const gl = kit.context({ api: 'webgl', depth: false, preserveDrawingBuffer: true });
    kit.cover(gl, 'void main() { gl_FragColor = vec4(at, .5, 1.); }');
    kit.draw(gl);
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGB565, 32, 32);
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: renderbuffer });
    kit.draw(gl);
    await kit.shown();
    return kit.recordFrame(gl, () => {
      kit.pixels(gl);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      kit.dot(gl, 4);
    });
  });
  await expectExact(replayer, run);
});
