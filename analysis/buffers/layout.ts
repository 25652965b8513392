// How a buffer's bytes are meant: as arrays of values, and as uniform blocks.

import type { LinkReport } from '../../core/state/model/link-report.ts';
import { byteSizeOf, type VertexFormat } from '../draws/vertex-format.ts';
import { endOf, type Range } from './ranges.ts';

/** An array of values: the first is at `offset`, and each other `step` bytes after the one before. */
export interface Field extends VertexFormat {
  name: string;
  /** It decides the colour. */
  location: number;
  offset: number;
  step: number;
  divisor: number;
  /** What the draw that the layout is from reads of it, merged. */
  read?: Range[];
  /** For indices: the value that restarts a primitive, if any does, and how many to show side by side. */
  indices?: { restart: number | null; perRow: number };
}

export type UniformBlock = LinkReport['blocks'][number];

export interface BoundBlock extends Range {
  block: UniformBlock;
  /** The draw that the layout is from reads it. */
  isRead: boolean;
}

export interface Layout {
  fields: Field[];
  /** No two overlap. */
  blocks: BoundBlock[];
}

/** A stretch of the buffer whose fields are interleaved. A planar buffer has one for each attribute. */
export interface Region extends Range {
  step: number;
  fields: Field[];
}

export function regionsOf(fields: Field[], byteLength: number): Region[] {
  const regions: Region[] = [];
  for (const field of fields.toSorted((a, b) => a.offset - b.offset)) {
    const last = regions.at(-1);
    if (last && field.offset < last.fields[0].offset + last.step) last.fields.push(field);
    else regions.push({ offset: field.offset, length: 0, step: field.step, fields: [field] });
  }
  // A draw that skips the first attribute of each vertex still has its vertices start at byte 0.
  const [first] = regions;
  if (first?.fields.every((field) => !field.indices && field.offset + byteSizeOf(field) <= first.step))
    first.offset = 0;
  for (const [n, region] of regions.entries()) {
    region.length = Math.max(0, Math.min(byteLength, regions[n + 1]?.offset ?? byteLength) - region.offset);
  }
  return regions;
}

/** The bytes of one vertex that no field reads, and those that several read. */
export function packingOf({ offset, step, fields }: Region): { padding: number; overlap: number } {
  const readers = new Array<number>(step).fill(0);
  for (const field of fields) {
    for (let n = 0; n < byteSizeOf(field); n++) readers[(field.offset - offset + n) % step]++;
  }
  return { padding: readers.filter((n) => n === 0).length, overlap: readers.filter((n) => n > 1).length };
}

/** One value of a field. */
export interface Owner {
  field: Field;
  element: number;
  /** The byte's place within the value. */
  into: number;
}

/** The values that a byte is part of. A field ends with its region, unless the draw reads on into the next. */
export function ownersOf(regions: Region[], offset: number): Owner[] {
  const owners: Owner[] = [];
  for (const region of regions) {
    for (const field of region.fields) {
      const lastRead = field.read?.at(-1);
      if (offset >= Math.max(endOf(region), lastRead ? endOf(lastRead) : 0)) continue;
      const from = offset - field.offset;
      const size = byteSizeOf(field);
      // A stride below the value's size makes a field overlap itself.
      for (let element = Math.floor(from / field.step); element >= 0; element--) {
        const into = from - element * field.step;
        if (into >= size) break;
        owners.push({ field, element, into });
      }
    }
  }
  return owners;
}
