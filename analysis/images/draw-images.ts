import { drawInputs } from '../../core/effects/draw-inputs.ts';
import { factsAt } from '../../core/state/image-ref.ts';

// Which images a draw reads and writes, and what to call them.

import * as GL from '../../core/api/gl.ts';
import type { Capture } from '../../core/format/capture.ts';
import { drawTargetsOf, type ImageFacts, type ImageRef } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { parameterOf } from '../../core/state/rules/textures.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { printable } from '../../core/text/printable.ts';
import { refText } from '../values/tokens.ts';

export const FACES = ['+x', '-x', '+y', '-y', '+z', '-z'] as const;

export interface UsedImage {
  /** A sampler uniform's name, or an attachment's. */
  role: string;
  /** Undefined for a sampler whose unit has no texture. */
  image?: ImageRef;
}

export function inputsOf(state: ContextState, context: number): (UsedImage & { unit: number })[] {
  return drawInputs(state).samplers.map(({ name, texture, unit }) => ({
    unit,
    role: printable(name),
    image: texture ? { context, object: texture.id, level: parameterOf(texture, GL.TEXTURE_BASE_LEVEL) } : undefined,
  }));
}

export function outputsOf(cursor: StateCursor, context: number): Required<UsedImage>[] {
  return drawTargetsOf(cursor.contexts[context] as ContextState, context)
    .filter(({ image }) => factsAt(cursor, image)?.aspects.includes(image.aspect ?? 'color'))
    .map(({ image, drawBuffer, isDrawn }) => ({
      role: `${image.aspect}${drawBuffer === undefined || !image.object ? '' : ` ${drawBuffer}`}${isDrawn ? '' : ' (off)'}`,
      image,
    }));
}

export function objectTitle(capture: Capture, object: number): string {
  const ref = capture.ref(object);
  return ref ? refText(ref) : 'canvas';
}

/** Such as `texture#4 "sky", level 1, face -y, depth`. What goes without saying is left out. */
export function imageTitle(
  capture: Capture,
  { object, level, layer = 0, aspect = 'color' }: ImageRef,
  facts?: ImageFacts,
): string {
  const slice =
    facts?.target === GL.TEXTURE_CUBE_MAP
      ? `face ${FACES[layer]}`
      : (layer > 0 || (facts?.layers ?? 1) > 1) && `layer ${layer}`;
  return [objectTitle(capture, object), level && `level ${level}`, slice, aspect !== 'color' && aspect]
    .filter(Boolean)
    .join(', ');
}

export const formatText = ({ format, samples }: ImageFacts): string =>
  samples > 0 ? `${format}, ${samples} samples` : format;

export const factsText = (facts: ImageFacts): string => `${facts.width}×${facts.height} ${formatText(facts)}`;

/** The levels at which a texture has an image, in order. Anything else has level 0. */
export function levelsOf(cursor: StateCursor, id: number): number[] {
  const object = cursor.objects.get(id);
  if (object?.kind !== 'texture') return [0];
  return [...new Set([...object.images.values()].map(({ level }) => level))].sort((a, b) => a - b);
}

/** The ids of a context's canvas, textures and renderbuffers. */
export const imageObjectsOf = (cursor: StateCursor, context: number): number[] => [
  0,
  ...[...cursor.objects.values()]
    .filter(
      ({ kind, owner, deleted }) =>
        (kind === 'texture' || kind === 'renderbuffer') && owner === cursor.contexts[context] && !deleted,
    )
    .map(({ id }) => id),
];
