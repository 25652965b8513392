import * as questions from '../../questions/all-questions.ts';
import { optionsIn } from '../../questions/definition/options.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import type { RecordAsk } from '../recording/record-options.ts';
import { RECORD_DESCRIPTION, RECORD_OPTIONS } from '../recording/record-options.ts';
import { recordToFile } from '../recording/record-to-file.ts';
import { CaptureCache } from './capture-cache.ts';
import { toolFor } from './question-tool.ts';
import type { Tool } from './tool.ts';

const recordTool = (browser: BrowserOptions): Tool => ({
  name: 'record',
  description: `${RECORD_DESCRIPTION}, with its iframes and workers, into a capture that the other tools question.`,
  options: optionsIn('tool', RECORD_OPTIONS),
  annotations: { readOnlyHint: false, openWorldHint: true },
  answer: async (asked) => ({ json: (await recordToFile({ ...browser, ...(asked as RecordAsk) })).answer }),
});

export function allTools(browser: BrowserOptions): Tool[] {
  const captures = new CaptureCache(browser);
  const open = captures.open.bind(captures);
  return [recordTool(browser), ...Object.values(questions).map((question) => toolFor(question, open))];
}
