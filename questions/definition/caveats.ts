import { findPaints } from '../../analysis/images/paint-targets.ts';
import { AnswerInSteps, type Answering, type AnyAsked, type Caveats, type ReplayableCapture } from './question.ts';

/** What this machine lacks for the capture. Every answer that comes from a replay names it. */
export const lacksOf = (opened: ReplayableCapture): Promise<string[]> => opened.replay((replay) => replay.lacks());

/** A call that is left out, or `last`, is found among the paints. Listing them takes a pass over the capture. */
export async function prepareChoice(opened: ReplayableCapture, options: object, { call }: AnyAsked): Promise<void> {
  if ('call' in options && !Number.isFinite(call)) await opened.run('Reading the calls', findPaints(opened.capture));
}

/** A question's answer, and all that limits the trust in it. An answer that used no replay starts no browser. */
export function answerWithCaveats<Asked, Answer>(
  definition: { answer(opened: ReplayableCapture, asked: Asked): Answering<Answer>; options?: object },
  opened: ReplayableCapture,
  asked: Asked,
): Promise<{ answer: Answer; caveats: string[] }> {
  let isReplayed = false;
  const noticing: ReplayableCapture = {
    file: opened.file,
    capture: opened.capture,
    run: (doing, steps) => opened.run(doing, steps),
    keepOpen: (work) => opened.keepOpen(work),
    replay(use) {
      isReplayed = true;
      return opened.replay(use);
    },
  };
  return opened.keepOpen(async () => {
    await prepareChoice(opened, definition.options ?? {}, asked as AnyAsked);
    const given = await definition.answer(noticing, asked);
    const answer = given instanceof AnswerInSteps ? await opened.run(given.doing, given.steps) : given;
    if (!isReplayed) return { answer, caveats: [] };
    return { answer, caveats: [...new Set([...(await lacksOf(opened)), ...((answer as Caveats).caveats ?? [])])] };
  });
}

/** A list stays a list. */
export function withCaveats<Json>(json: Json, caveats: string[]): Json {
  if (caveats.length === 0) return json;
  return Array.isArray(json) ? Object.assign(json, { caveats }) : { ...json, caveats };
}

export const caveatLines = (caveats: string[]): string[] => caveats.map((caveat) => `Note: ${caveat}`);

export function* linesWithCaveats(lines: Iterable<string>, caveats: string[]): Generator<string> {
  yield* lines;
  if (caveats.length > 0) yield '';
  yield* caveatLines(caveats);
}
