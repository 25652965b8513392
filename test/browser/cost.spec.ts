import { writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { commandJson, runCommand } from '../support/command.ts';
import { openService, recordMarked } from '../support/experiments.ts';
import { test } from '../support/recorder-page.ts';

/** Two passes. One draw runs its loop thousands of times for each pixel, and the others once. */
function oneHeavyDraw({ format, samples }) {
  const gl = kit.context({ width: 64, height: 64 });
  const program = kit.program(
    gl,
    '3 void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }',
    `3 uniform int turns; out vec4 result;
    void main() {
      result = vec4(1);
      for (int turn = 0; turn < turns; turn++) result.x = cos(result.x + gl_FragCoord.y);
    }`,
  );
  const draw = (name, turns, instances = 1) => {
    gl.uniform1i(gl.getUniformLocation(program, 'turns'), turns);
    gl.drawArraysInstanced(gl.TRIANGLES, 0, 3, instances);
    mark(name);
  };
  gl.getExtension('EXT_color_buffer_float');
  const target = gl.createRenderbuffer();
  gltape.label(target, 'evil\x1b[2J');
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, gl[format], 64, 64);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  draw('first', 1, 2);
  draw('heavy', 30_000);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.clear(gl.COLOR_BUFFER_BIT);
  mark('clear');
  gltape.label(kit.buffer(gl, new Float32Array(10)), 'late');
  draw('last', 1, 5);
}

/** The call that takes longer than all the others together. */
function outweighing(times: [call: number, ms: number][]) {
  const sum = times.reduce((all, [, ms]) => all + ms, 0);
  return times.find(([, ms]) => ms > sum / 2)?.[0];
}

test('cost gives each draw, pass and object its figures, and the heavy draw comes first', async ({ hooked }, info) => {
  const { file, at, ids } = await recordMarked(hooked, oneHeavyDraw, { format: 'RGBA16F', samples: 0 });
  const path = info.outputPath('heavy.gltape');
  await writeFile(path, file);

  const { draws, clears, passes, memory, totals } = await commandJson('cost', path, '--software');
  expect(draws).toMatchObject([
    { call: at.first, triangles: 2, uploadedBytes: 0 },
    { call: at.heavy, triangles: 1, stateChanges: 1 },
    { call: at.last, triangles: 5, uploadedBytes: 40 },
  ]);
  expect(outweighing(draws.map(({ call, ms }) => [call, ms]))).toBe(at.heavy);
  expect(clears).toMatchObject([{ call: at.clear, name: 'clear' }]);
  expect(passes).toMatchObject([
    { call: at.first, lastCall: at.heavy, draws: 2, triangles: 3, ms: expect.closeTo(draws[0].ms + draws[1].ms, 2) },
    { call: at.clear, lastCall: at.last, draws: 1, triangles: 5, name: 'Canvas' },
  ]);
  expect(memory.filter(({ object }) => object)).toMatchObject([
    { object: { kind: 'renderbuffer' }, bytes: 64 * 64 * 8 },
    { object: { id: ids.late }, bytes: 40 },
  ]);
  expect(totals).toMatchObject({
    draws: 3,
    triangles: 8,
    memoryBytes: memory.reduce((sum, { bytes }) => sum + bytes, 0),
  });

  const { stdout, code } = await runCommand([
    'cost',
    path,
    '--software',
    '--sort',
    'Triangles',
    '--call',
    `${at.heavy}`,
  ]);
  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`^1 frame: 3 draws, 8 triangles.*Draw\n +${at.last} .*\n +${at.first} `, 's'));
  expect(stdout).toContain('evil\\u001b[2J');
  expect(stdout).not.toContain('"late"');
});

for (const [format, samples] of [
  ['RGBA8', 4],
  ['RGBA32F', 0],
]) {
  test(`without timer queries the heavy draw comes first too, on ${format} with ${samples} samples`, {
    tag: samples > 0 ? [] : '@long',
  }, async ({ hooked, replayer }) => {
    const { file, at } = await recordMarked(hooked, oneHeavyDraw, { format, samples });
    const restore = await replayer.evaluateHandle(() => {
      const { prototype } = WebGL2RenderingContext;
      const { getExtension } = prototype;
      prototype.getExtension = function (name) {
        return name.includes('timer_query') ? null : getExtension.call(this, name);
      };
      return () => Object.assign(prototype, { getExtension });
    });
    try {
      const service = await openService(replayer, file);
      const { method, milliseconds } = await service.timings();
      expect(method).toBe('clock');
      expect(outweighing(milliseconds)).toBe(at.heavy);
      expect(await service.staysExact()).toBe(true);
    } finally {
      await restore.evaluate((undo) => undo());
    }
  });
}

test('times that the GPU calls disjoint are dropped, and each call is waited for instead', async ({
  hooked,
  replayer,
}) => {
  const { file, at } = await recordMarked(hooked, oneHeavyDraw, { format: 'RGBA8', samples: 0 });
  // No software renderer's clock is ever disturbed, so the flag is raised here.
  const restore = await replayer.evaluateHandle((GPU_DISJOINT_EXT) => {
    const { prototype } = WebGL2RenderingContext;
    const { getParameter } = prototype;
    prototype.getParameter = function (pname) {
      return pname === GPU_DISJOINT_EXT || getParameter.call(this, pname);
    };
    return () => Object.assign(prototype, { getParameter });
  }, 0x8fbb);
  try {
    const { milliseconds, ...how } = await (await openService(replayer, file)).timings();
    expect(how).toMatchObject({ method: 'clock', wasDisjoint: true });
    expect(outweighing(milliseconds)).toBe(at.heavy);
  } finally {
    await restore.evaluate((undo) => undo());
  }
});
