import { argument } from '../../core/api/arguments.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Json } from '../../core/format/records.ts';
import { printable } from '../../core/text/printable.ts';
import type { Subject } from '../subjects/subject.ts';
import { subjectField } from '../subjects/subjects.ts';
import { toJson } from '../values/decoded.ts';
import { joined, plain, type Token, textOf, toTokens } from '../values/tokens.ts';
import { decodeArguments, decodeResult } from './arguments.ts';

/** One entry of `gltape calls --json`. */
export interface CallJson {
  index: number;
  frame: number;
  context: number;
  name: string;
  args: Json[];
  /** What the page got back, for a function that returns something. */
  result?: Json;
  /** The GL error that the call raised. */
  error?: string;
  /** What a draw is of, where the page's engine says so. */
  subject?: Subject;
}

/** Errors come from a replay, so the caller brings them. */
export function callJson(capture: Capture, index: number, error?: string): CallJson {
  const call = capture.call(index);
  const result = decodeResult(capture, call);
  return {
    index,
    frame: call.frame,
    context: call.context,
    name: call.fn.name,
    args: decodeArguments(capture, call).map(toJson),
    ...(result && { result: toJson(result) }),
    ...(error && { error }),
    ...subjectField(capture, index),
  };
}

/** A call on one line, with long lists and strings cut short. */
export function callTokens(capture: Capture, index: number): Token[] {
  const record = capture.tape.recordAt(capture.positionOf(index));
  const args = decodeArguments(capture, record).map((arg, n) => {
    const tokens = toTokens(arg);
    for (const token of tokens) token.param = record.fn.params[n].name;
    return tokens;
  });
  const result = decodeResult(capture, record);
  return [
    { kind: 'function', text: printable(record.fn.name) },
    plain('('),
    ...joined(args),
    plain(')'),
    ...(result ? [plain(' → '), ...toTokens(result)] : []),
  ];
}

export const callText = (capture: Capture, index: number): string => textOf(callTokens(capture, index));

/** The JavaScript stack of a call, one frame a line, when the capture was made with stacks. */
export function stackOf(capture: Capture, index: number): string[] | undefined {
  const { tape } = capture;
  for (let position = capture.positionOf(index) - 1; position >= tape.snapshotLength; position--) {
    const { category, name } = tape.functionAt(position);
    if (category !== 'event') break;
    if (name !== '@stack') continue;
    const lines = argument<string>(tape.recordAt(position), 'stack').split('\n');
    return lines.map((line) => printable(line.trim().replace(/^at /, ''))).filter((line) => line && line !== 'Error');
  }
  return undefined;
}
