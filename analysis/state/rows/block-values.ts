import type { LinkReport } from '../../../core/state/model/link-report.ts';
import { printable } from '../../../core/text/printable.ts';
import { type BlockRow, blockRowsOf } from '../../buffers/block-rows.ts';
import type { BufferWrite } from '../../buffers/history.ts';
import { asFloat, asList, asLiteral, asNumber, type Decoded } from '../../values/decoded.ts';
import { note } from '../../values/tokens.ts';
import type { Row } from '../../values/tree.ts';
import { row } from './parts.ts';

/** The range of a buffer that a block reads, as of a call, and the writes up to that call. */
export interface BlockContents {
  buffer: number;
  offset: number;
  bytes: Uint8Array;
  writes: BufferWrite[];
}

const MOST_ROWS = 1024;

/** Undefined for a row that lies past the end of the bytes. */
export function componentsIn(bytes: Uint8Array, { base, offsets }: BlockRow): Decoded[] | undefined {
  if (offsets.some((at) => at + 4 > bytes.length)) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return offsets.map((at): Decoded => {
    if (base === 'float') return asFloat(view.getFloat32(at, true));
    if (base === 'bool') return asLiteral(view.getUint32(at, true) !== 0);
    return asNumber(base === 'int' ? view.getInt32(at, true) : view.getUint32(at, true));
  });
}

/** Each member's value, with the last call that wrote its bytes. */
export function blockValueRows(block: LinkReport['blocks'][number], contents: BlockContents): Row[] {
  const { buffer, offset, bytes, writes } = contents;
  const all = blockRowsOf(block);
  const rows = all.slice(0, MOST_ROWS).map((each): Row => {
    const { name, base, offsets } = each;
    const label = printable(name);
    const values = componentsIn(bytes, each);
    if (!values) return { label, value: [note('past the end of the bound range')] };
    const places = offsets.map((at) => offset + at);
    const write = writes.findLast((each) =>
      places.some((at) => at + 4 > each.offset && at < each.offset + each.length),
    );
    return {
      ...row(label, values.length > 1 ? asList(values) : values[0], write?.call),
      editable: { kind: 'member', name, buffer, offsets: places, base },
    };
  });
  const rest = all.length - rows.length;
  return rest > 0 ? [...rows, { label: '', value: [note(`${rest} more are in the Buffer view`)] }] : rows;
}
