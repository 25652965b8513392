import { callText } from '../analysis/calls/calls.ts';
import { stateJson } from '../analysis/state/state.ts';
import { stateTree } from '../analysis/state/state-tree.ts';
import { treeText } from '../analysis/values/tree.ts';
import { StateCursor } from '../core/state/state-cursor.ts';
import { callOption, chooseCall, contextOption } from './choosing/call.ts';
import { defineQuestion } from './definition/question.ts';

export const state = defineQuestion({
  name: 'state',
  description: 'Give the GL state just after a call',
  options: { call: callOption, context: contextOption },
  needsBrowser: false,
  answer: ({ capture }, asked) => ({ cursor: new StateCursor(capture), ...chooseCall(capture, asked) }),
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
