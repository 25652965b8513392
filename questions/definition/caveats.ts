import type { AnyAsked, AnyDefinition, Caveats, ReplayableCapture } from './question.ts';

/** What this machine lacks for the capture. Every answer that comes from a replay names it. */
export const lacksOf = (opened: ReplayableCapture): Promise<string[]> => opened.replay((replay) => replay.lacks());

/** A question's answer, and all that limits the trust in it. */
export function answerWithCaveats(
  definition: AnyDefinition,
  opened: ReplayableCapture,
  asked: AnyAsked,
): Promise<{ answer: unknown; caveats: string[] }> {
  return opened.keepOpen(async () => {
    const answer = await definition.answer(opened, asked);
    if (!definition.needsBrowser) return { answer, caveats: [] };
    return { answer, caveats: [...new Set([...(await lacksOf(opened)), ...((answer as Caveats).caveats ?? [])])] };
  });
}

export const withCaveats = <Json>(json: Json, caveats: string[]): Json =>
  caveats.length > 0 ? { ...json, caveats } : json;

export function* linesWithCaveats(lines: Iterable<string>, caveats: string[]): Generator<string> {
  yield* lines;
  if (caveats.length > 0) yield '';
  for (const caveat of caveats) yield `Note: ${caveat}`;
}
