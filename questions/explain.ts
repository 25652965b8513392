import type { Explanation } from '../analysis/explain/explanation.ts';
import { subjectField } from '../analysis/subjects/subjects.ts';
import type { Capture } from '../core/format/capture.ts';
import { grouped, plural } from '../core/text/numbers.ts';
import { chooseDraw, drawOption } from './choosing/call.ts';
import { withCaveats } from './definition/caveats.ts';
import { defineQuestion } from './definition/question.ts';
import { callLine } from './formatting/call-line.ts';

function* explanationLines(capture: Capture, explanation: Explanation): Generator<string> {
  const { verdict, message, call, cause, stages, fix } = explanation;
  yield verdict;
  yield `  ${message}`;
  yield callLine(capture, 'call', call);
  if (cause !== undefined && cause !== call) yield callLine(capture, 'cause', cause);
  if (stages.length > 0) yield '';
  for (const { name, count } of stages)
    yield `  ${name.padEnd(14)}${grouped(count).padStart(12)}${name === 'fragments' || name === 'passing' ? ' px' : ''}`;
  if (fix) yield* ['', `With ${fix.description} before it, the draw changes ${plural(fix.pixels, 'pixel')}.`];
}

export const explain = defineQuestion({
  name: 'explain',
  description: 'Say why a draw left nothing on screen, or in how many pixels it shows',
  options: { call: drawOption },
  needsBrowser: true,
  answer(opened, asked) {
    const call = chooseDraw(opened.capture, asked.call);
    return opened.replay(async (replay): Promise<Explanation> => {
      const explanation = await replay.explain(call);
      const footing = await replay.footing(opened.capture.call(call).context, call);
      return withCaveats({ ...explanation, ...subjectField(opened.capture, call) }, [
        ...footing,
        ...(explanation.caveats ?? []),
      ]);
    });
  },
  text: (explanation, { capture }) => explanationLines(capture, explanation),
  tool: { advice: '"cause" is the call to change.' },
});
