import type { VNode } from 'preact';
import type { BufferReport, BufferTraffic } from '../../../analysis/buffers/buffer-report.ts';
import { overlaps } from '../../../analysis/buffers/ranges.ts';
import type { Cell, Value } from '../../model/buffer/sheet.ts';
import { valueText } from '../../model/buffer/values.ts';
import { attributeColor } from '../../ui/attribute-color.ts';
import { CallLink } from '../../ui/tokens.tsx';
import { hexOf } from './grid-rows.tsx';
import type { Bytes } from './use-bytes.ts';

interface StatusProps {
  cell: Cell;
  bytes: Bytes;
  report: BufferReport;
  traffic: BufferTraffic;
}

/** What the cell under the cursor means, what it was, and which call wrote it. */
export function ByteStatus({ cell, bytes, report, traffic }: StatusProps): VNode {
  const writer = traffic.writes.findLast((write, n) => n <= report.lastWrite && overlaps(write, cell));
  const reading = (value: Value | undefined): string => {
    const [now, before] = [bytes.now(value ?? cell), bytes.before(value ?? cell)];
    const text = (own: Uint8Array): string => (value ? valueText(value, own) : hexOf(own));
    return now ? ` = ${text(now)}${before ? ` (was ${text(before)})` : ''}, ` : ', ';
  };
  return (
    <>
      {cell.values.slice(0, 4).map((value) => (
        <code key={value.name}>
          <span style={{ color: attributeColor(value.color) }}>{value.name}</span>
          {reading(value)}
        </code>
      ))}
      {cell.values.length === 0 && <code>unread{reading(undefined)}</code>}
      {writer ? (
        <>
          written {writer.call >= 0 && 'by '}
          <CallLink call={writer.call} />
        </>
      ) : (
        'past the end'
      )}
    </>
  );
}
