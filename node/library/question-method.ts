import * as v from 'valibot';
import { runToEnd } from '../../core/steps/steps.ts';
import { answerWithCaveats, withCaveats } from '../../questions/definition/caveats.ts';
import { optionsIn } from '../../questions/definition/options.ts';
import type { AnyAsked, AnyDefinition, Question, ReplayableCapture } from '../../questions/definition/question.ts';
import { AnswerInSteps, jsonOf } from '../../questions/definition/question.ts';
import type { Watching } from '../../questions/definition/watching.ts';
import type { Checks } from '../check-options.ts';
import { checkOptions, checkValue } from '../check-options.ts';
import { watched } from '../watching.ts';

/** The answer as the command prints it, without the fields that are undefined, and the caller's own to change. */
const resultOf = (definition: AnyDefinition, answer: unknown): unknown =>
  definition.value ? definition.value(answer) : JSON.parse(JSON.stringify(jsonOf(definition, answer)));

/** What every method that needs a browser takes beside its own options. */
export const WATCHING: Checks = {
  signal: { kind: { schema: v.instance(AbortSignal), expects: 'an AbortSignal' } },
  onProgress: { kind: { schema: v.function(), expects: 'a function' } },
};

export function methodFor(
  { definition }: Question,
  opened: ReplayableCapture,
  openOther: (given: unknown) => Promise<ReplayableCapture>,
): (...args: unknown[]) => unknown {
  const { name, positional = [], needsBrowser } = definition;
  const options = optionsIn('library', definition.options);
  const named = Object.fromEntries(Object.entries(options).filter(([option]) => !positional.includes(option)));
  const captures = positional.filter((option) => options[option].kind.file === 'capture');

  function check(args: unknown[]): AnyAsked {
    const placed = positional.map((option, n) => [
      option,
      captures.includes(option) ? args[n] : checkValue(option, options[option].kind, args[n]),
    ]);
    const given = args[positional.length] as AnyAsked;
    // A method without options of its own may be passed to `map`, with its further arguments.
    const takesOptions = Object.keys(named).length > 0 || (needsBrowser && typeof given === 'object');
    const rest = takesOptions && checkOptions(`${name}()`, given, needsBrowser ? { ...named, ...WATCHING } : named);
    return { ...Object.fromEntries(placed), ...rest };
  }

  if (!needsBrowser) {
    return (...args) => {
      const given = definition.answer(opened, check(args));
      return resultOf(definition, given instanceof AnswerInSteps ? runToEnd(given.steps) : given);
    };
  }
  return (...args) =>
    opened.keepOpen(async () => {
      const { signal, onProgress, ...asked } = check(args);
      return watched({ signal, onProgress } as Watching, async () => {
        for (const option of captures) asked[option] = await openOther(asked[option]);
        const { answer, caveats } = await answerWithCaveats(definition, opened, asked);
        return withCaveats(await resultOf(definition, answer), caveats);
      });
    });
}
