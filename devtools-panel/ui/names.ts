import type { ApiName, ObjectKind } from '../../core/api/table/kinds.ts';
import { printable } from '../../core/text/printable.ts';

export const apiTitle = (api: ApiName): string => (api === 'webgl2' ? 'WebGL 2' : 'WebGL 1');

/** Short enough for a menu. */
export function contextTitle(
  id: number,
  { label, width, height }: { label?: string; width: number; height: number },
): string {
  return `Context ${id}: ${label ? printable(label) : `${width}×${height}`}`;
}

export const KIND_TITLES: Record<ObjectKind, string> = {
  buffer: 'Buffers',
  vertexArray: 'Vertex arrays',
  texture: 'Textures',
  sampler: 'Samplers',
  renderbuffer: 'Renderbuffers',
  framebuffer: 'Framebuffers',
  shader: 'Shaders',
  program: 'Programs',
  uniformLocation: 'Uniform locations',
  transformFeedback: 'Transform feedbacks',
  query: 'Queries',
  sync: 'Syncs',
};

/** A shortcut as this platform writes it. */
export const withControl = (key: string): string => (/Mac/.test(navigator.userAgent) ? `⌘${key}` : `Ctrl+${key}`);
