// What the options do, asked through the library so that one browser serves all. The shells pass them on alike.
import { expect } from '@playwright/test';
import { recordMarked } from '../support/experiments.ts';
import { test } from '../support/recorder-page.ts';

function imagesAndDraws() {
  const gl = kit.context({ width: 4, height: 4 });
  const texture = (label, target) => {
    const made = gl.createTexture();
    gltape.label(made, label);
    gl.bindTexture(target, made);
    return made;
  };
  const bytes = [gl.RGBA, gl.UNSIGNED_BYTE];
  texture('sky', gl.TEXTURE_CUBE_MAP);
  gl.texStorage2D(gl.TEXTURE_CUBE_MAP, 2, gl.RGBA8, 2, 2);
  gl.texSubImage2D(gl.TEXTURE_CUBE_MAP_NEGATIVE_Y, 1, 0, 0, 1, 1, ...bytes, Uint8Array.of(1, 2, 3, 4));
  texture('stack', gl.TEXTURE_2D_ARRAY);
  gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.RGBA8, 1, 1, 2, 0, ...bytes, Uint8Array.of(0, 0, 0, 0, 5, 6, 7, 8));
  const rows = texture('rows', gl.TEXTURE_2D);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 1, 2, 0, ...bytes, Uint8Array.of(10, 20, 30, 255, 40, 51, 60, 255));
  gltape.label(kit.framebuffer(gl, { COLOR_ATTACHMENT1: rows }), 'target');
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);

  kit.program(
    gl,
    '3 void main() { gl_Position = vec4(gl_VertexID, gl_InstanceID, 0, 1); }',
    '3 out vec4 result; void main() { result = vec4(1); }',
  );
  gl.getExtension('WEBGL_multi_draw').multiDrawArraysInstancedWEBGL(gl.POINTS, [0, 5], 0, [1, 2], 0, [3, 3], 0, 2);
}

test('each option of texture, pixel and mesh chooses what it says', async ({ hooked, browser }) => {
  const { file } = await recordMarked(hooked, imagesAndDraws);
  const capture = await (await import('gltape')).openCapture(file, { browser });
  const texel = async (image, options) =>
    (await capture.texture(image, { at: { x: 0, y: 0 }, ...options })).pixel.value;
  const shown = async (options) => [...(await capture.texture('rows', options)).pixels];

  expect(await texel('sky', { face: '-y', level: 1 })).toEqual([1, 2, 3, 4]);
  expect(await texel('stack', { layer: 1 })).toEqual([5, 6, 7, 8]);
  expect(await texel('target', { attachment: 1 })).toEqual([40, 51, 60, 255]);
  expect(await texel('canvas', { aspect: 'depth' })).toEqual([1]);
  expect(await shown({})).toEqual([40, 51, 60, 255, 10, 20, 30, 255]);
  expect(await shown({ flip: true })).toEqual([10, 20, 30, 255, 40, 51, 60, 255]);
  expect(await shown({ channels: 'g', range: [0, 51] })).toEqual([255, 255, 255, 255, 100, 100, 100, 255]);
  expect(await shown({ channels: 'b', range: 'fit' })).toEqual([255, 255, 255, 255, 0, 0, 0, 255]);

  const { events } = await capture.pixel(0, 0, { image: 'stack', layer: 1 });
  expect(events.at(-1)).toMatchObject({ name: 'texImage3D', after: [5, 6, 7, 8] });

  const positions = async (options) => (await capture.mesh(options)).clipPositions.map(String);
  expect(await positions({})).toEqual(['0,0,0,1', '5,0,0,1', '6,0,0,1']);
  expect(await positions({ subDraw: 1, instance: 2 })).toEqual(['5,2,0,1', '6,2,0,1']);
  await capture.close();
});
