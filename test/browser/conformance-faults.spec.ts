// Small cases of the faults that the Khronos suite has found.

import { expect } from '@playwright/test';
import { expectExact, test } from '../support/recorder-page.ts';

test('replays an upload from beyond 4 GB of a 64-bit heap', async ({ hooked, replayer }) => {
  const file = await hooked.evaluate(() => {
    const heap = new Uint8Array(new WebAssembly.Memory({ address: 'i64', initial: 65_600n }).buffer);
    const offset = 2 ** 32 + 64;
    heap.set([1, 2, 3, 4], offset);
    gltape.start();
    const gl = kit.context();
    kit.buffer(gl, 0);
    gl.bufferData(gl.ARRAY_BUFFER, heap, gl.STATIC_DRAW, offset, 4);
    gl.getBufferSubData(gl.ARRAY_BUFFER, 0, heap, offset + 8, 4);
    gl.getError();
    return gltape.stop();
  });
  expect(await expectExact(replayer, { file })).toMatchObject({ errors: [], compared: { readbacks: 1 } });
});

test('replays the error of an upload that GL refused for its source', async ({ hooked, replayer }) => {
  const { file, error } = await hooked.evaluate(async () => {
    const lost = kit.context();
    lost.getExtension('WEBGL_lose_context').loseContext();
    const gl = kit.context();
    gltape.start();
    kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, lost.canvas);
    return { error: gl.getError(), file: await gltape.stop() };
  });
  expect(error).toBe(0x502);
  expect((await expectExact(replayer, { file })).errors).toEqual([{ call: 4, error: 'INVALID_OPERATION' }]);
});

test('a canvas that was shown reads as empty through drawImage while recording', async ({ hooked, plain }) => {
  const copyTwice = async () => {
    globalThis.gltape?.start();
    const gl = kit.context({ alpha: false });
    const copy = () => {
      const pen = new OffscreenCanvas(1, 1).getContext('2d');
      pen.drawImage(gl.canvas, 0, 0);
      return [...pen.getImageData(0, 0, 1, 1).data];
    };
    kit.clear(gl, 1);
    const first = copy();
    for (let n = 0; n < 3; n++) await kit.shown();
    return [first, copy()];
  };
  expect(await hooked.evaluate(copyTwice)).toEqual(await plain.evaluate(copyTwice));
});

test("pixel local storage lasts across tasks, and a snapshot keeps a framebuffer's planes", async ({
  hooked,
  replayer,
}) => {
  const { file, active } = await hooked.evaluate(async () => {
    const gl = kit.context();
    const storage = gl.getExtension('WEBGL_shader_pixel_local_storage');
    const texture = kit.texture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 32, 32);
    const planes = kit.framebuffer(gl);
    storage.framebufferTexturePixelLocalStorageWEBGL(0, texture, 0, 0, 0);
    storage.framebufferPixelLocalClearValuefvWEBGL(0, [0, 1, 0, 1]);
    gl.disable(gl.DITHER);
    gltape.start();
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    kit.clear(gl, 1);
    gl.bindFramebuffer(gl.FRAMEBUFFER, planes);
    storage.beginPixelLocalStorageWEBGL([storage.LOAD_OP_CLEAR_WEBGL]);
    await kit.shown();
    const active = gl.getParameter(storage.PIXEL_LOCAL_STORAGE_ACTIVE_PLANES_WEBGL);
    storage.endPixelLocalStorageWEBGL([storage.STORE_OP_STORE_WEBGL]);
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: texture });
    if (kit.pixels(gl)[1] !== 255) throw new Error('The plane was not stored.');
    return { active, file: await gltape.stop() };
  });
  expect(active).toBe(1);
  await expectExact(replayer, { file });
});
