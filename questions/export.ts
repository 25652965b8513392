import { exportInSteps } from '../analysis/export/page.ts';
import { plural } from '../core/text/numbers.ts';
import { callIn, callIndex } from './choosing/call.ts';
import { outputOption } from './definition/file-options.ts';
import { outputEndingIn, toggle } from './definition/kinds.ts';
import { TOOL_ONLY } from './definition/options.ts';
import { AnswerInSteps, defineQuestion } from './definition/question.ts';
import { WholeText } from './formatting/whole-text.ts';

export const exportAsPage = defineQuestion({
  name: 'export',
  description: 'Write one HTML file of plain WebGL code that draws the same pixels',
  options: {
    output: outputOption('the HTML file to write', {
      kind: outputEndingIn(/\.html?$/i, 'The name of an exported page has to end in .html.'),
    }),
    call: { ...callIndex, description: 'stop just after this call (default: the last)' },
    overwrite: { kind: toggle, description: 'replace the file if it exists', default: false, ...TOOL_ONLY },
  },
  needsBrowser: false,
  answer: ({ capture }, { call }) => new AnswerInSteps('Exporting', exportInSteps(capture, callIn(capture, call))),
  writes: (pieces) => pieces,
  json: () => ({}),
  text: (_, { asked, writtenBytes }) => [`Wrote ${asked.output}: ${plural(writtenBytes, 'byte')}.`],
  value(pieces) {
    const page = new WholeText('export');
    for (const piece of pieces) page.add(piece);
    return page.text;
  },
  tool: { advice: 'Use it for a bug report.' },
});
