import { expect, test } from 'vitest';
import { FUNCTIONS } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { settingsSetBy } from '../../core/api/settings.ts';
import { descriptionOf } from '../../core/effects/effect-of.ts';

test('every function has a known effect, but for pixel local storage and the loss of a context', () => {
  const unknown = FUNCTIONS.filter(
    (fn) => !descriptionOf(fn) && !fn.extensions?.includes('WEBGL_shader_pixel_local_storage'),
  );
  expect(unknown.map(({ name }) => name)).toEqual(['@create', '@lost', 'loseContext']);
});

// From the state tables of OpenGL ES 3.0, section 6.2.
test.each([
  ['disable', GL.BLEND, [GL.BLEND]],
  ['blendEquation', GL.FUNC_ADD, [GL.BLEND_EQUATION_RGB, GL.BLEND_EQUATION_ALPHA]],
  ['stencilMask', GL.BACK, [GL.STENCIL_WRITEMASK, GL.STENCIL_BACK_WRITEMASK]],
  ['stencilMaskSeparate', GL.BACK, [GL.STENCIL_BACK_WRITEMASK]],
  ['stencilMaskSeparate', GL.FRONT_AND_BACK, [GL.STENCIL_WRITEMASK, GL.STENCIL_BACK_WRITEMASK]],
  ['pixelStorei', GL.PACK_ALIGNMENT, [GL.PACK_ALIGNMENT]],
  ['enable', GL.FRONT_AND_BACK, []],
])('%s(%d) sets what the specification says', (name, first, pnames) => {
  expect(settingsSetBy(name, first)).toEqual(pnames);
});
