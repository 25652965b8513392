import { callText } from '../analysis/calls/calls.ts';
import { stateJson } from '../analysis/state/state.ts';
import { stateTree } from '../analysis/state/state-tree.ts';
import { treeText } from '../analysis/values/tree.ts';
import { type Capture, SNAPSHOT } from '../core/format/capture.ts';
import type { StateCursor } from '../core/state/state-cursor.ts';
import type { Steps } from '../core/steps/steps.ts';
import type { AskedCall } from './choosing/call.ts';
import { type CallAndContext, callOption, chooseCall, contextOption, cursorAt } from './choosing/call.ts';
import { AnswerInSteps, defineQuestion } from './definition/question.ts';

/** The tree compares with the state one call earlier, so the cursor stops there. */
function* nearCall(capture: Capture, asked: AskedCall): Steps<CallAndContext & { cursor: StateCursor }> {
  const chosen = chooseCall(capture, asked);
  return { ...chosen, cursor: yield* cursorAt(capture, Math.max(chosen.call - 1, SNAPSHOT)) };
}

export const state = defineQuestion({
  name: 'state',
  description: 'Give the GL state just after a call',
  options: { call: callOption, context: contextOption },
  needsBrowser: false,
  answer: ({ capture }, asked) => new AnswerInSteps('Working out the state', nearCall(capture, asked)),
  json: ({ cursor, call, context }) => stateJson(cursor, call, context),
  text({ cursor, call, context }, { capture }) {
    const when = call < 0 ? 'at the start of the capture' : `after call ${call}, ${callText(capture, call)}`;
    return [`Context ${context} ${when}`, '', ...treeText(stateTree(cursor, call, context, true))];
  },
  command: { help: () => '\nA star marks what the call changed.' },
  tool: {
    advice: 'It has the buffers, vertex array, program, uniforms, uniform blocks, textures, framebuffers and settings.',
  },
});
