import * as GL from '../../core/api/gl.ts';
import { type DrawInspection, PRIMITIVE } from './inspection.ts';

type Shaded = Pick<DrawInspection, 'setup' | 'corners' | 'primitives' | 'invocationOfRow' | 'clipPositions'>;

/** A bit for each side of the clip volume that a position is beyond. */
export const SIDES = ['left', 'right', 'bottom', 'top', 'near', 'far'] as const;

export function sidesBeyond(clip: Float32Array, at: number, depthFromZero: boolean): number {
  const [x, y, z, w] = [clip[at], clip[at + 1], clip[at + 2], clip[at + 3]];
  const near = depthFromZero ? z < 0 : z < -w;
  return +(x < -w) | (+(x > w) << 1) | (+(y < -w) << 2) | (+(y > w) << 3) | (+near << 4) | (+(z > w) << 5);
}

/**
 * Positive when the corners run anticlockwise on screen. Unlike the area after dividing by w, it holds for a triangle
 * that reaches behind the eye.
 */
function windingOf(clip: Float32Array, a: number, b: number, c: number): number {
  return (
    clip[a + 3] * (clip[b] * clip[c + 1] - clip[c] * clip[b + 1]) +
    clip[b + 3] * (clip[c] * clip[a + 1] - clip[a] * clip[c + 1]) +
    clip[c + 3] * (clip[a] * clip[b + 1] - clip[b] * clip[a + 1])
  );
}

const isSamePlace = (clip: Float32Array, a: number, b: number): boolean =>
  clip[a] * clip[b + 3] === clip[b] * clip[a + 3] && clip[a + 1] * clip[b + 3] === clip[b + 1] * clip[a + 3];

/** The bits of `PRIMITIVE` for each. With no positions, only a repeated vertex tells anything. */
export function classifyPrimitives({ setup, corners, primitives, invocationOfRow, clipPositions }: Shaded): Uint8Array {
  const flags = new Uint8Array(primitives.length / corners);
  const culledFace = setup.cullFace?.value;
  const front = PRIMITIVE.front | (culledFace === GL.FRONT || culledFace === GL.FRONT_AND_BACK ? PRIMITIVE.culled : 0);
  const back = PRIMITIVE.back | (culledFace === GL.BACK || culledFace === GL.FRONT_AND_BACK ? PRIMITIVE.culled : 0);
  const cornerAt = (primitive: number, corner: number): number =>
    invocationOfRow[primitives[primitive * corners + Math.min(corner, corners - 1)]] * 4;
  for (let n = 0; n < flags.length; n++) {
    const [a, b, c] = [cornerAt(n, 0), cornerAt(n, 1), cornerAt(n, 2)];
    const repeats = corners > 1 && (a === b || a === c || (corners === 3 && b === c));
    if (repeats) flags[n] = PRIMITIVE.degenerate;
    const clip = clipPositions;
    if (!clip) continue;
    const { depthFromZero } = setup;
    if (sidesBeyond(clip, a, depthFromZero) & sidesBeyond(clip, b, depthFromZero) & sidesBeyond(clip, c, depthFromZero))
      flags[n] |= PRIMITIVE.outside;
    if (repeats || corners === 1) continue;
    if (isSamePlace(clip, a, b) || (corners === 3 && (isSamePlace(clip, b, c) || isSamePlace(clip, a, c)))) {
      flags[n] |= PRIMITIVE.degenerate;
    } else if (corners === 3) {
      const winding = windingOf(clip, a, b, c);
      if (winding === 0) flags[n] |= PRIMITIVE.degenerate;
      else if (Number.isFinite(winding)) flags[n] |= winding > 0 === (setup.frontFace.value === GL.CCW) ? front : back;
    }
  }
  return flags;
}
