import { answerWithCaveats, withCaveats } from '../../questions/definition/caveats.ts';
import { optionsIn } from '../../questions/definition/options.ts';
import type { AnyAsked, AnyDefinition, Question, ReplayableCapture } from '../../questions/definition/question.ts';
import { jsonOf } from '../../questions/definition/question.ts';
import { checkOptions, checkValue } from '../check-options.ts';

/** The answer as the command prints it, without the fields that are undefined, and the caller's own to change. */
const resultOf = (definition: AnyDefinition, answer: unknown): unknown =>
  definition.value ? definition.value(answer) : JSON.parse(JSON.stringify(jsonOf(definition, answer)));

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
    // A method without options may be passed to `map`, with its further arguments.
    const rest = Object.keys(named).length > 0 && checkOptions(`${name}()`, args[positional.length] as AnyAsked, named);
    return { ...Object.fromEntries(placed), ...rest };
  }

  if (!needsBrowser) return (...args) => resultOf(definition, definition.answer(opened, check(args)));
  return (...args) =>
    opened.keepOpen(async () => {
      const asked = check(args);
      for (const option of captures) asked[option] = await openOther(asked[option]);
      const { answer, caveats } = await answerWithCaveats(definition, opened, asked);
      return withCaveats(await resultOf(definition, answer), caveats);
    });
}
