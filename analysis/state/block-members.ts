// The values in a program's uniform blocks, from the uploads on the tape.

import { enumName } from '../../core/api/enum-names.ts';
import type { BlockInput } from '../../core/effects/draw-inputs.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Json } from '../../core/format/records.ts';
import { blockRowsOf } from '../buffers/block-rows.ts';
import { BufferContents } from '../buffers/contents.ts';
import { toJson } from '../values/decoded.ts';
import { note } from '../values/tokens.ts';
import type { Row } from '../values/tree.ts';
import { type BlockContents, blockValueRows, componentsIn } from './rows/block-values.ts';

class GpuWritten extends Error {}

const BY_THE_GPU = 'The GPU wrote its buffer, so only a replay has the values: see the State view of the panel.';

const contentsByCapture = new WeakMap<Capture, BufferContents>();

function contentsOf(capture: Capture): BufferContents {
  const known = contentsByCapture.get(capture);
  const contents =
    known ??
    new BufferContents(capture, () => {
      throw new GpuWritten();
    });
  contentsByCapture.set(capture, contents);
  return contents;
}

/** Just after a call. A sentence says why there are none. */
function blockContents(capture: Capture, { range, length }: BlockInput, call: number): BlockContents | string {
  if (!range.buffer) return 'No buffer is bound for it.';
  const [contents, buffer, offset] = [contentsOf(capture), range.buffer.id, range.offset];
  try {
    const bytes = contents.at(buffer, call).subarray(offset, offset + length);
    const writes = contents.history.get(buffer)?.slice(0, contents.lastWrite(buffer, call) + 1) ?? [];
    return { buffer, offset, bytes, writes };
  } catch (error) {
    if (error instanceof GpuWritten) return BY_THE_GPU;
    throw error;
  }
}

export function memberRows(capture: Capture, input: BlockInput, call: number): Row[] {
  const contents = blockContents(capture, input, call);
  return typeof contents === 'string'
    ? [{ label: '', value: [note(contents)] }]
    : blockValueRows(input.block, contents);
}

export interface MembersJson {
  /** `values` are as a uniform's, a matrix column by column. They are null where the bytes are not there. */
  members: { name: string; type: string; offset: number; values: Json[] | null }[];
  /** Why no member has values. */
  note?: string;
}

export function membersJson(capture: Capture, input: BlockInput, call: number): MembersJson {
  const contents = blockContents(capture, input, call);
  const bytes = typeof contents === 'string' ? new Uint8Array() : contents.bytes;
  const members: MembersJson['members'] = input.block.members
    .toSorted((a, b) => a.offset - b.offset)
    .map(({ name, type, offset }) => ({ name, type: enumName(type), offset, values: [] }));
  for (const row of blockRowsOf(input.block)) {
    const components = componentsIn(bytes, row);
    if (components) members[row.member].values?.push(...components.map(toJson));
    else members[row.member].values = null;
  }
  return { members, ...(typeof contents === 'string' && { note: contents }) };
}
