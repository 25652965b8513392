import type { Capture } from '../format/capture.ts';
import { decodeArguments, decodeResult } from './arguments.ts';
import { stackOf } from './calls.ts';
import type { Decoded } from './decoded.ts';
import { heading } from './rows/parts.ts';
import { type Brevity, note, plain, printable, toTokens } from './tokens.ts';
import type { Row } from './tree.ts';

const AT_LENGTH: Brevity = { items: 256, characters: 80 };

function valueRow(label: string, value: Decoded): Row {
  const isLong = value.kind === 'string' && (value.value.length > AT_LENGTH.characters || value.value.includes('\n'));
  return { label: printable(label), value: toTokens(value, AT_LENGTH), ...(isLong && { text: value.value }) };
}

/** The function and the file's name; the whole line is under it. */
function stackRow(line: string): Row {
  const place = /\/([^/?]*)(?:\?.*)?(:\d+):\d+\)?$/.exec(line);
  if (!place) return { label: '', value: [plain(line)] };
  // Chrome writes `name (address)`, and Firefox `name@address`.
  const name = /^([^/]*?)(?: \(|@)/.exec(line)?.[1] || '(anonymous)';
  return { label: name, value: [note(`${place[1] || '(index)'}${place[2]}`)], text: line };
}

/** One call in full: each argument by name, its result, and its JavaScript stack. */
export function callTree(capture: Capture, index: number): Row[] {
  const call = capture.call(index);
  const result = decodeResult(capture, call);
  const args = decodeArguments(capture, call).map((arg, n) => valueRow(call.fn.params[n].name, arg));
  const stack = stackOf(capture, index)?.map(stackRow);
  return [...args, ...(result ? [valueRow('Result', result)] : []), ...heading('Stack', stack ?? [])];
}
