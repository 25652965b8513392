import { expect, test } from 'vitest';
import { callText } from '../../analysis/calls/calls.ts';
import { FUNCTIONS } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { settingsSetBy } from '../../core/api/settings.ts';
import { descriptionOf, effectOf } from '../../core/effects/effect-of.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { factsAt } from '../../core/state/image-ref.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { writeCapture } from '../support/written-capture.ts';

test('every function has a known effect, but for those of pixel local storage', () => {
  const unknown = FUNCTIONS.filter(
    (fn) => !descriptionOf(fn) && !fn.extensions?.includes('WEBGL_shader_pixel_local_storage'),
  );
  expect(unknown.map(({ name }) => name)).toEqual([]);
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

test("a function that is only a row of the table has its family's effect, state and text", async () => {
  const call = (name, args, result?) => ({ fn: FUNCTIONS.find((fn) => fn.name === name), args, result });
  const calls = [
    call('createRenderbuffer', [], 7),
    call('bindRenderbuffer', [GL.RENDERBUFFER, 7]),
    call('renderbufferStorageMultisampleEXT', [GL.RENDERBUFFER, 4, GL.DEPTH_COMPONENT24, 8, 2]),
  ];
  const capture = openCapture(await writeCapture([call('@create', [4, 2])], calls));
  const cursor = new StateCursor(capture).seek(1);
  const written = effectOf(capture.call(2), cursor).writes.map(({ resource: { kind, object } }) => [kind, object]);
  expect(written).toEqual([
    ['storage', 7],
    ['texels', 7],
  ]);
  expect(cursor.seek(2).objects.get(7).storage.value).toMatchObject({ width: 8, height: 2, samples: 4 });
  expect(callText(capture, 2)).toBe('renderbufferStorageMultisampleEXT(RENDERBUFFER, 4, DEPTH_COMPONENT24, 8, 2)');
});

// From the specification of WEBGL_render_shared_exponent, which neither of the tests' drivers has.
test.each([true, false])('RGB9_E5 is a render target only with its extension: %s', async (isEnabled) => {
  const call = (name, args, result?) => ({ fn: FUNCTIONS.find((fn) => fn.name === name), args, result });
  const calls = [
    call('getExtension', ['WEBGL_render_shared_exponent'], isEnabled),
    call('createRenderbuffer', [], 7),
    call('bindRenderbuffer', [GL.RENDERBUFFER, 7]),
    call('renderbufferStorage', [GL.RENDERBUFFER, GL.RGB9_E5, 8, 2]),
  ];
  const cursor = new StateCursor(openCapture(await writeCapture([call('@create', [4, 2])], calls))).seek(3);
  expect(factsAt(cursor, { context: 0, object: 7 })?.width ?? 0).toBe(isEnabled ? 8 : 0);
});
