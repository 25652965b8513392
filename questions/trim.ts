import { TRIM_SECONDS, trimSentences } from '../analysis/trim/trimmed.ts';
import { callOption, chooseCall } from './choosing/call.ts';
import { captureOutputOption } from './definition/file-options.ts';
import { anyAmount, duration } from './definition/kinds.ts';
import { defineQuestion } from './definition/question.ts';

export const trim = defineQuestion({
  name: 'trim',
  description: 'Write the smallest capture that gives the same picture at one call',
  options: {
    output: captureOutputOption,
    call: callOption,
    seconds: {
      kind: duration('s', [0, 86_400]),
      placeholder: 's',
      description: 'how long to try dropping calls that might matter',
      default: TRIM_SECONDS,
      library: { kind: anyAmount },
      tool: { kind: duration('s', [0, 600]) },
    },
  },
  needsBrowser: true,
  answer(opened, { seconds, ...asked }) {
    const { call } = chooseCall(opened.capture, asked);
    if (call < 0)
      throw new Error(
        opened.capture.callCount > 0
          ? 'Call -1 is the start of the capture, and a trim needs a call.'
          : 'The capture has no calls, so there is nothing to trim it to.',
      );
    return opened.replay((replay) => replay.trim({ call, seconds }));
  },
  writes: ({ file }) => file,
  text: (trimmed, { asked, file }) => [`Wrote ${asked.output}.`, ...trimSentences(trimmed, file.length)],
  value: (trimmed) => trimmed,
  tool: { advice: 'A replay proves the result.' },
});
