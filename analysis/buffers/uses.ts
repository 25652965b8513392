import { drawsIndices } from '../../core/api/functions.ts';
import { cached } from '../../core/collections/cached.ts';
import { drawInputs } from '../../core/effects/draw-inputs.ts';

// Which draws read each buffer, and through what.

import type { Capture } from '../../core/format/capture.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { Link, VertexArrayObject } from '../../core/state/model/objects.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { type ProgramInput, programInputs } from '../draws/draw-setup.ts';
import { byteSizeOf } from '../draws/vertex-format.ts';
import type { BoundBlock, Field } from './layout.ts';

/** How one draw is wired to one buffer. It is the buffer of its indices when it is `elementBuffer`. */
export interface BufferUse {
  call: number;
  webgl2: boolean;
  elementBuffer: number;
  fields: Field[];
  blocks: BoundBlock[];
}

/** By buffer: a vertex array's enabled pointers. With `inputs`, only those that a program reads. */
export function fieldsOf(vertexArray: VertexArrayObject, inputs?: Map<number, ProgramInput>): Map<number, Field[]> {
  const fields = new Map<number, Field[]>();
  vertexArray.attributes.forEach(({ enabled, pointer, divisor }, location) => {
    if (!enabled.value || !pointer.buffer || inputs?.has(location) === false) return;
    const { buffer, size, type, normalized, integer, offset, stride } = pointer;
    const name = inputs?.get(location)?.name ?? `location ${location}`;
    const step = stride || byteSizeOf(pointer);
    const field = { name, location, size, type, normalized, integer, offset, step, divisor: divisor.value };
    fields.set(buffer.id, [...(fields.get(buffer.id) ?? []), field]);
  });
  return fields;
}

/** By buffer: the blocks of the program in use. */
export function blocksOf(state: ContextState): Map<number, BoundBlock[]> {
  const blocks = new Map<number, BoundBlock[]>();
  for (const { block, range, length } of drawInputs(state).blocks)
    if (range.buffer)
      cached(blocks, range.buffer.id, () => []).push({ block, offset: range.offset, length, isRead: true });
  return blocks;
}

const NONE: never[] = [];

/** By buffer, in the order of the draws. */
export function bufferUsesOf(capture: Capture): Map<number, BufferUse[]> {
  const { tape } = capture;
  const uses = new Map<number, BufferUse[]>();
  const cursor = new StateCursor(capture);
  // Thousands of draws share a few vertex arrays, and so can share their fields.
  const known = new Map<VertexArrayObject, { at: number; link?: Link | null; fields: Map<number, Field[]> }>();
  for (let call = 0; call < capture.callCount; call++) {
    const position = capture.positionOf(call);
    const fn = tape.functionAt(position);
    const state = fn.category === 'draw' && cursor.seek(call).contexts[tape.contextAt(position)];
    if (!state) continue;
    const [vertexArray, link] = [state.vertexArray.value, state.program.value?.link];
    let wired = known.get(vertexArray);
    if (wired?.at !== vertexArray.writtenAt || wired.link !== link) {
      const inputs = link?.report?.linked ? programInputs(state.program.value) : undefined;
      wired = { at: vertexArray.writtenAt, link, fields: fieldsOf(vertexArray, inputs) };
      known.set(vertexArray, wired);
    }
    const blocks = blocksOf(state);
    const elementBuffer = drawsIndices(fn) ? (vertexArray.elementBuffer.value?.id ?? 0) : 0;
    for (const buffer of new Set([...wired.fields.keys(), ...blocks.keys(), elementBuffer])) {
      if (!buffer) continue;
      if (!uses.has(buffer)) uses.set(buffer, []);
      uses.get(buffer)?.push({
        call,
        webgl2: state.webgl2,
        elementBuffer,
        fields: wired.fields.get(buffer) ?? NONE,
        blocks: blocks.get(buffer) ?? NONE,
      });
    }
  }
  return uses;
}
