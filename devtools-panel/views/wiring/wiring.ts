import { drawInputs } from '../../../core/effects/draw-inputs.ts';

// What the diagram shows: its boxes, the line that each stands on, and the wires between them.

import { type AttributeSlot, type DrawSetup, drawSetupOf } from '../../../analysis/draws/draw-setup.ts';
import { baseOfSlot } from '../../../analysis/mesh/problems.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { Slot } from '../../../core/state/model/slot.ts';

export type LinkState = 'read' | 'unused' | 'disabled' | 'missing';

/** From the right of one box to the left of another, by their names. With no `to`, it ends in the air. */
export interface Wire {
  from: string;
  to?: string;
  state: LinkState;
  location?: number;
}

export interface BlockLink {
  name: string;
  byteLength: number;
  binding: Slot<number>;
  range: { buffer: number; offset: number; size: number; setAt: number };
  /** The bytes that the block can reach through that range. */
  room: number;
}

export interface Wiring {
  setup: DrawSetup;
  elements: LinkState;
  /** The slots whose constant the program reads. */
  constants: AttributeSlot[];
  blocks: BlockLink[];
  /** Each stands on the line of the first box that points at it. */
  buffers: (DrawSetup['buffers'][number] & { beside: string; isRead: boolean })[];
  wires: Wire[];
}

export function stateOfSlot({ enabled, pointer, input }: AttributeSlot): LinkState {
  if (!enabled.value) return 'disabled';
  return !pointer.buffer ? 'missing' : input ? 'read' : 'unused';
}

export const isMismatched = (slot: AttributeSlot): boolean => !!slot.input && slot.input.base !== baseOfSlot(slot);

export const stateOfBlock = ({ room, byteLength }: BlockLink): LinkState => (room < byteLength ? 'missing' : 'read');

/** `takesIndices` is undefined when the call is no draw. */
export function wiringOf(state: ContextState, takesIndices: boolean | undefined): Wiring {
  const setup = drawSetupOf(state);
  const facts = { ...setup.buffers };
  const blocks = drawInputs(state).blocks.map(({ block: { name, byteLength }, binding, range, room }): BlockLink => {
    const { buffer } = range;
    if (buffer) facts[buffer.id] = { ...buffer };
    return { name, byteLength, binding: { ...binding }, range: { ...range, buffer: buffer?.id ?? 0 }, room };
  });

  const wires: Wire[] = [];
  const buffers: Wiring['buffers'] = [];
  const point = (from: string, id: number, linkState: LinkState, location?: number): void => {
    if (id || linkState === 'missing')
      wires.push({ from, to: id ? `buffer ${id}` : undefined, state: linkState, location });
    if (id && !buffers.some((buffer) => buffer.id === id)) buffers.push({ ...facts[id], beside: from, isRead: false });
    for (const buffer of buffers) buffer.isRead ||= buffer.id === id && linkState === 'read';
  };
  for (const slot of setup.slots) {
    const { location, input, enabled } = slot;
    const [from, fit] = [`input ${location}`, isMismatched(slot) ? 'missing' : 'read'] as const;
    if (input) wires.push({ from, to: `slot ${location}`, state: enabled.value ? fit : 'disabled', location });
    if (input && !enabled.value) wires.push({ from, to: `constant ${location}`, state: fit, location });
    point(`slot ${location}`, slot.pointer.buffer, stateOfSlot(slot), location);
  }
  const hasIndices = setup.elementBuffer.value !== 0;
  const elements = hasIndices ? (takesIndices === false ? 'unused' : 'read') : takesIndices ? 'missing' : 'unused';
  point('elements', setup.elementBuffer.value, elements);
  for (const [n, block] of blocks.entries()) {
    wires.push({ from: `block ${n}`, to: `binding ${n}`, state: 'read' });
    point(`binding ${n}`, block.range.buffer, stateOfBlock(block));
  }
  point('array buffer', setup.arrayBuffer.value, 'unused');
  const constants = setup.slots.filter(({ input, enabled }) => input && !enabled.value);
  return { setup, elements, constants, blocks, buffers, wires };
}
