import type { Caveats, ReplayableCapture } from './question.ts';

/** What this machine lacks for the capture. Every answer that comes from a replay names it. */
export const lacksOf = (opened: ReplayableCapture): Promise<string[]> => opened.replay((replay) => replay.lacks());

/** A question's answer, and all that limits the trust in it. An answer that used no replay starts no browser. */
export function answerWithCaveats<Asked, Answer>(
  definition: { answer(opened: ReplayableCapture, asked: Asked): Answer | Promise<Answer> },
  opened: ReplayableCapture,
  asked: Asked,
): Promise<{ answer: Answer; caveats: string[] }> {
  let isReplayed = false;
  const noticing: ReplayableCapture = {
    file: opened.file,
    capture: opened.capture,
    keepOpen: (work) => opened.keepOpen(work),
    replay(use) {
      isReplayed = true;
      return opened.replay(use);
    },
  };
  return opened.keepOpen(async () => {
    const answer = await definition.answer(noticing, asked);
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
