import { textMatcher } from '../analysis/calls/call-search.ts';
import type { CallJson } from '../analysis/calls/calls.ts';
import { callJson, callText, stackOf } from '../analysis/calls/calls.ts';
import { wordsOfCall } from '../analysis/subjects/subjects.ts';
import type { Capture } from '../core/format/capture.ts';
import type { Steps } from '../core/steps/steps.ts';
import { anyText, toggle, wholeNumber } from './definition/kinds.ts';
import type { PagedList } from './definition/question.ts';
import { defineQuestion } from './definition/question.ts';
import { namedCallText } from './formatting/call-line.ts';
import { verifyReplay } from './verify.ts';

interface CallList {
  capture: Capture;
  indices: Uint32Array;
  errors: ReadonlyMap<number, string>;
}

function* callsAsJson({ capture, indices, errors }: CallList): Generator<CallJson> {
  for (const index of indices) yield callJson(capture, index, errors.get(index));
}

function* callLines({ capture, indices, errors }: CallList): Generator<string> {
  const width = String(capture.callCount).length + 2;
  const hasSeveralContexts = capture.manifest.contexts.length > 1;
  let lastFrame: number | undefined;
  for (const index of indices) {
    const frame = capture.frameOf(index);
    if (frame !== lastFrame) yield `Frame ${frame}`;
    lastFrame = frame;
    const context = hasSeveralContexts ? `[${capture.tape.contextAt(capture.positionOf(index))}] ` : '';
    const error = errors.has(index) ? `  ! ${errors.get(index)}` : '';
    yield `${String(index).padStart(width)}  ${context}${namedCallText(capture, index)}${error}`;
  }
}

const namesOf = (capture: Capture, index: number): string =>
  capture.tape.functionAt(capture.positionOf(index)).category === 'draw' ? wordsOfCall(capture, index) : '';

const CALLS_PER_STEP = 1024;

function* indicesWhere(count: number, fits: (index: number) => boolean): Steps<Uint32Array> {
  const indices = new Uint32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) {
    if (index % CALLS_PER_STEP === 0) yield index / count;
    if (fits(index)) indices[found++] = index;
  }
  return indices.subarray(0, found);
}

export const calls = defineQuestion({
  name: 'calls',
  description: "List the page's calls, each with the GL error that it raised",
  options: {
    errors: {
      kind: toggle,
      description: 'give the errors, which come from a replay; without them it needs no browser',
      default: true,
      command: {
        flags: '--no-replay',
        description: 'leave out the errors, which come from a replay; this needs no browser',
      },
      library: { default: false },
    },
    search: {
      kind: anyText,
      placeholder: 'words',
      description:
        'only calls that have all of these words, such as "draw", "buffer#3", "INVALID" or an object\'s name; -word excludes',
    },
    frame: { kind: wholeNumber(0), placeholder: 'number', description: 'only the calls of this frame' },
  },
  needsBrowser: true,
  async answer(opened, { search, frame, ...asked }): Promise<CallList> {
    const { capture } = opened;
    const raised = asked.errors ? (await verifyReplay(opened)).errors : [];
    const errors = new Map(raised.map(({ call, error }) => [call, error]));
    const fits = search ? textMatcher(search) : undefined;
    const isListed = (index: number): boolean =>
      (frame === undefined || capture.frameOf(index) === frame) &&
      (!fits || fits(`${callText(capture, index)} ${errors.get(index) ?? ''} ${namesOf(capture, index)}`));
    const indices = await opened.run('Searching the calls', indicesWhere(capture.callCount, isListed));
    return { capture, indices, errors };
  },
  json: callsAsJson,
  text: callLines,
  value: (list) => [...callsAsJson(list)],
  command: {
    run: (_, { errors }, terminal) =>
      terminal.answer().catch((error: Error) => {
        if (errors) error.message += ' With --no-replay, the calls are listed without their errors.';
        throw error;
      }),
  },
  tool: {
    advice: 'Each has its arguments, and its stack if that was recorded.',
    paged: { lists: ['calls'], limit: 100 },
    json({ capture, indices, errors }) {
      const callAt = (index: number) => ({
        ...callJson(capture, index, errors.get(index)),
        stack: stackOf(capture, index),
      });
      return { calls: { length: indices.length, at: (n) => callAt(indices[n]) } satisfies PagedList };
    },
  },
});
