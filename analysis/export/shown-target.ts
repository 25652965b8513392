// What ends the page of a call that draws to a framebuffer, whose canvas would show nothing of that.

import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import type { Capture } from '../../core/format/capture.ts';
import { drawTargetsOf, factsAt, isSameAspect } from '../../core/state/image-ref.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { imageTitle } from '../images/draw-images.ts';
import type { Paint } from '../images/paint-targets.ts';
import { stringLiteral } from './literals.ts';
import type { Script } from './script.ts';

/** The statements that show a paint's target, if its framebuffer is still bound after `call`. */
export function showingTarget(capture: Capture, paint: Paint, call: number, gl: string, script: Script): string[] {
  const { target, context } = paint;
  const cursor = new StateCursor(capture).withoutUniforms().seek(call);
  const state = cursor.contexts[context];
  const bound = target && state && drawTargetsOf(state, context).find(({ image }) => isSameAspect(image, target));
  const facts = target && factsAt(cursor, target);
  if (!target || !bound || !facts) return [];
  const { width, height, sized, samples, values, channels } = facts;
  const title = imageTitle(capture, target);
  const isWebgl1Renderbuffer = !state.webgl2 && facts.target === GL.RENDERBUFFER;
  if (target.aspect === 'stencil' || (target.aspect === 'depth' && isWebgl1Renderbuffer)) {
    const sentence = `The last call draws to the ${target.aspect} of ${title}, which this page can't show.`;
    return ['', `document.body.append(${stringLiteral(sentence)});`];
  }
  const size = `width: ${width}, height: ${height}`;
  const format = state.webgl2 ? `, format: 0x${sized.toString(16)} /* ${enumName(sized)} */` : '';
  if (target.aspect === 'depth') script.use('readColors');
  const read =
    target.aspect === 'depth'
      ? `${script.use('readDepth')}(${gl}, { ${size}${format} })`
      : `${script.use('readColors')}(${gl}, { ${size}${samples > 0 ? format : ''}, attachment: ${bound.drawBuffer}, values: '${values}' })`;
  const isDepth = target.aspect === 'depth';
  const shown = `{ ${size}, channels: ${isDepth ? 1 : channels}, fit: ${isDepth || values.endsWith('int')} }`;
  return [
    '',
    `// The last call draws to ${stringLiteral(title)}, which is shown in place of the canvas.`,
    `${script.use('showValues')}(${gl}.canvas, ${read}, ${shown});`,
  ];
}
