import { enumName } from './enum-names.ts';
import * as GL from './gl.ts';

/** The texture target that a sampler of this type reads. */
export function samplerTargetOf(type: number): number {
  const name = enumName(type);
  if (name.includes('2D_ARRAY')) return GL.TEXTURE_2D_ARRAY;
  return name.includes('CUBE') ? GL.TEXTURE_CUBE_MAP : name.includes('3D') ? GL.TEXTURE_3D : GL.TEXTURE_2D;
}
