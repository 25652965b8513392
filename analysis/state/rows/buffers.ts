import type { Capture } from '../../../core/format/capture.ts';
import type { BufferObject, BufferRange, FeedbackObject } from '../../../core/state/model/objects.ts';
import { asEnum, asLiteral, asName, asNumber } from '../../values/decoded.ts';
import { joined, type Token } from '../../values/tokens.ts';
import type { Row } from '../../values/tree.ts';
import { isInUse, named, objectTokens, row } from './parts.ts';

export function rangeTokens(capture: Capture, { buffer, offset, size }: BufferRange): Token[] {
  const range = buffer && size > 0 ? [named('offset', offset), named('size', size)] : [];
  return joined([objectTokens(capture, buffer), ...range]);
}

export function rangeRows(capture: Capture, target: string, ranges: BufferRange[]): Row[] {
  return ranges.flatMap((range, index) =>
    isInUse({ value: range.buffer, setAt: range.setAt })
      ? [{ label: `${target}[${index}]`, value: rangeTokens(capture, range), setAt: range.setAt }]
      : [],
  );
}

export function bufferRows({ byteLength, usage, uploadedAs, allocatedAt, holds }: BufferObject): Row[] {
  return [
    row('Bytes', asNumber(byteLength), allocatedAt),
    row('Usage', asEnum(usage), allocatedAt),
    row('Holds indices', asLiteral(holds === 'indices')),
    ...(uploadedAs ? [row('Uploaded as', asName(uploadedAs))] : []),
  ];
}

export function feedbackRows(capture: Capture, { active, paused, buffers }: FeedbackObject): Row[] {
  return [
    row('Active', active.value ? asEnum(active.value.mode, 'mode') : asLiteral(false), active.setAt),
    row('Paused', asLiteral(paused.value), paused.setAt),
    ...rangeRows(capture, 'TRANSFORM_FEEDBACK_BUFFER', buffers),
  ];
}
