import * as GL from './gl.ts';
import type { EnumGroup, MaskGroup } from './table/kinds.ts';

const NAMES = new Map<number, string>();
for (const [name, value] of Object.entries(GL)) {
  // Small numbers and single bits mean something only within a group.
  if (value > GL.TRIANGLE_FAN && !name.endsWith('_BIT')) NAMES.set(value, name);
}
for (const name of [
  'BLEND_EQUATION_RGB',
  'DRAW_FRAMEBUFFER_BINDING',
  'COPY_READ_BUFFER',
  'COPY_WRITE_BUFFER',
] as const) {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: this module needs every constant
  NAMES.set(GL[name], name);
}

const SMALL_NAMES: Record<EnumGroup, string[]> = {
  any: ['NONE'],
  mode: ['POINTS', 'LINES', 'LINE_LOOP', 'LINE_STRIP', 'TRIANGLES', 'TRIANGLE_STRIP', 'TRIANGLE_FAN'],
  factor: ['ZERO', 'ONE'],
  error: ['NO_ERROR'],
};

const MASK_BITS: Record<MaskGroup, Record<string, number>> = {
  buffers: {
    COLOR_BUFFER_BIT: GL.COLOR_BUFFER_BIT,
    DEPTH_BUFFER_BIT: GL.DEPTH_BUFFER_BIT,
    STENCIL_BUFFER_BIT: GL.STENCIL_BUFFER_BIT,
  },
  sync: { SYNC_FLUSH_COMMANDS_BIT: GL.SYNC_FLUSH_COMMANDS_BIT },
  bits: {},
};

const hex = (value: number): string => `0x${(value >>> 0).toString(16).toUpperCase()}`;

/** An enum's name, or its number in hex when it has none. */
export function enumName(value: number, group: EnumGroup = 'any'): string {
  return SMALL_NAMES[group][value] ?? NAMES.get(value) ?? hex(value);
}

/** Such as "COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT"; bits with no name are in hex. */
export function maskName(value: number, group: MaskGroup): string {
  const set = Object.entries(MASK_BITS[group]).filter(([, bit]) => value & bit);
  const rest = set.reduce((left, [, bit]) => left & ~bit, value);
  return [...set.map(([name]) => name), ...(rest ? [hex(rest)] : [])].join(' | ') || '0';
}
