import type { VNode } from 'preact';
import { outlineOf, type WindowPoint } from '../../../analysis/mesh/screen.ts';
import type { Picture } from '../../../core/format/picture.ts';
import { useSession } from '../../ui/contexts.ts';
import { PictureMarks } from '../../ui/picture-marks.tsx';

/** The selected primitive and vertex, over the picture of the framebuffer that the draw goes to. */
export function SelectionOutline({ picture, framebuffer }: { picture: Picture; framebuffer: number }): VNode | null {
  const { inspector, context } = useSession();
  const inspection = inspector.inspection.value;
  if (inspection?.setup.framebuffer !== framebuffer || inspection.context !== context.value) return null;
  const { primitive, row } = inspector.selection.value;
  const { height } = picture;
  const path = (points: WindowPoint[]): string =>
    points.map(([x, y], n) => `${n ? 'L' : 'M'}${x} ${height - y}`).join('');
  const shape = primitive === undefined ? '' : path(outlineOf(inspection, inspector.rowsOf(primitive)));
  const dot = row === undefined ? (inspection.corners === 1 ? shape : '') : path(outlineOf(inspection, [row]));
  if (!shape && !dot) return null;
  return (
    <PictureMarks class="selection-outline" label="The selection on the canvas" size={picture}>
      {shape && <path class="halo" d={`${shape}Z`} />}
      {shape && <path class="shape" d={`${shape}Z`} />}
      {dot && <path class="dot" d={`${dot}Z`} />}
    </PictureMarks>
  );
}
