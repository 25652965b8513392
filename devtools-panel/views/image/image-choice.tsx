import type { VNode } from 'preact';
import { FACES, imageObjectsOf, levelsOf, objectTitle } from '../../../analysis/images/draw-images.ts';
import * as GL from '../../../core/api/gl.ts';
import type { ImageRef } from '../../../core/state/image-ref.ts';
import { factsAt } from '../../../core/state/image-ref.ts';
import type { StateCursor } from '../../../core/state/state-cursor.ts';
import { NumberBox, Select } from '../../ui/controls.tsx';

const ASPECT_TITLES = { color: 'Colour', depth: 'Depth', stencil: 'Stencil' };

/** Chooses an object, and those of its level, layer, face and aspect in which there is a choice. */
export function ImageChoice({
  cursor,
  image,
  onChoose,
}: {
  cursor: StateCursor;
  image: ImageRef;
  onChoose(image: ImageRef): void;
}): VNode {
  const { context, object, level = 0, layer = 0, aspect = 'color' } = image;
  const objects = new Set([...imageObjectsOf(cursor, context), object]);
  const levels = levelsOf(cursor, object);
  const held = cursor.objects.get(object);
  const { layers = 1, aspects = [] } = factsAt(cursor, { ...image, layer: 0 }) ?? {};
  return (
    <>
      <Select
        label="Image to show"
        value={String(object)}
        options={[...objects].map((id) => [String(id), objectTitle(cursor.capture, id)])}
        onChange={(id) => onChoose({ context, object: Number(id) })}
      />
      {levels.length > 1 && (
        <Select
          label="Level"
          value={String(level)}
          options={levels.map((each) => [String(each), `Level ${each}`])}
          onChange={(to) => onChoose({ ...image, level: Number(to) })}
        />
      )}
      {held?.kind === 'texture' && held.target === GL.TEXTURE_CUBE_MAP ? (
        <Select
          label="Face"
          value={String(layer)}
          options={FACES.map((face, n) => [String(n), `Face ${face}`])}
          onChange={(to) => onChoose({ ...image, layer: Number(to) })}
        />
      ) : (
        layers > 1 && (
          <span class="field">
            Layer{' '}
            <NumberBox
              label="Layer"
              value={layer}
              min={0}
              max={layers - 1}
              onChange={(to) => onChoose({ ...image, layer: to })}
            />{' '}
            of {layers}
          </span>
        )
      )}
      {aspects.length > 1 && (
        <Select
          label="Aspect"
          value={aspect}
          options={aspects.map((each) => [each, ASPECT_TITLES[each]])}
          onChange={(to) => onChoose({ ...image, aspect: to })}
        />
      )}
    </>
  );
}
