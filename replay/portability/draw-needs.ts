// The extensions that bring no function or constant, and only let a draw use an image that it otherwise could not.

import { incompletenessOf } from '../../analysis/checks/model/completeness.ts';
import * as GL from '../../core/api/gl.ts';
import { SIZED_FORMATS } from '../../core/api/texture-formats.ts';
import { drawInputs } from '../../core/effects/draw-inputs.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { drawTargetsOf, factsAt } from '../../core/state/image-ref.ts';
import type { ContextState, Features } from '../../core/state/model/context-state.ts';
import { isRenderable } from '../../core/state/rules/framebuffers.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';

/** For a draw, a clear or a blit. `cursor` stands just before it. */
export function paintNeeds({ fn, context }: TapeRecord, cursor: StateCursor, name: string): boolean {
  const state = cursor.contexts[context] as ContextState;
  const isIt = (feature: string): boolean => feature.toLowerCase() === name.toLowerCase();
  const without: Features = { webgl2: state.webgl2, has: (feature) => !isIt(feature) && state.has(feature) };
  const isDraw = fn.category === 'draw';
  if (/_linear$/i.test(name)) {
    return (isDraw ? drawInputs(state).samplers : []).some(
      ({ texture, sampler }) =>
        texture && incompletenessOf(without, texture, sampler) && !incompletenessOf(state, texture, sampler),
    );
  }
  return drawTargetsOf(state, context).some(({ image }) => {
    const sized = factsAt(cursor, image)?.sized ?? 0;
    const type = image.aspect === 'color' && SIZED_FORMATS[sized]?.types[0];
    if (isIt('OES_fbo_render_mipmap')) return !!image.level;
    if (isIt('EXT_float_blend')) return isDraw && type === GL.FLOAT && !!state.setting(GL.BLEND);
    if (!state.webgl2) return type === (isIt('WEBGL_color_buffer_float') ? GL.FLOAT : GL.HALF_FLOAT);
    return isRenderable(state, sized) && !isRenderable(without, sized);
  });
}
