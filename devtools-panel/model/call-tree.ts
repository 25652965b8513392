import { decodeArguments, decodeResult } from '../../analysis/calls/arguments.ts';
import type { Decoded } from '../../analysis/values/decoded.ts';
import { type Brevity, toTokens } from '../../analysis/values/tokens.ts';
import type { Row } from '../../analysis/values/tree.ts';
import type { Capture } from '../../core/format/capture.ts';
import { printable } from '../../core/text/printable.ts';

const AT_LENGTH: Brevity = { items: 256, characters: 80 };

function valueRow(label: string, value: Decoded): Row {
  const isLong = value.kind === 'string' && (value.value.length > AT_LENGTH.characters || value.value.includes('\n'));
  return { label: printable(label), value: toTokens(value, AT_LENGTH), ...(isLong && { text: value.value }) };
}

/** One call in full: each argument by name, and its result. */
export function callTree(capture: Capture, index: number): Row[] {
  const call = capture.call(index);
  const result = decodeResult(capture, call);
  const args = decodeArguments(capture, call).map((arg, n) => valueRow(call.fn.params[n].name, arg));
  return [...args, ...(result ? [valueRow('Result', result)] : [])];
}
