import { argument } from '../../core/api/arguments.ts';
import type { StoredSubject } from '../../core/format/subjects.ts';
import { subjectAt } from '../subjects/stored.ts';

// A capture as one HTML file of plain WebGL code.

import { sizeOf } from '../../core/format/bytes.ts';
import type { Capture } from '../../core/format/capture.ts';
import { asPart, runToEnd, type Steps } from '../../core/steps/steps.ts';
import { toBase64 } from '../../core/text/base64.ts';
import { findPaints, lastCanvasPaint, type Paint } from '../images/paint-targets.ts';
import { isTrim } from '../trim/trimmed.ts';
import { HELPERS } from './helpers.ts';
import { htmlText, stringLiteral } from './literals.ts';
import { Script } from './script.ts';
import { showingTarget } from './shown-target.ts';
import { ContextStatements } from './statements.ts';

/** A browser can't hold much more as text. */
const MOST_MEGABYTES = 320;
/** A multiple of 3, so that the pieces' base64 can be joined. */
const PIECE_BYTES = 3 << 18;
const PIECE_LINES = 4096;
const MOST_INDENTS = 8;

const subjectComment = ({ object, material, pass }: StoredSubject): string =>
  Object.entries({ object, material, pass })
    .flatMap(([field, name]) => (name === undefined ? [] : `${field} ${stringLiteral(name)}`))
    .join(', ');

/** For each context that the page will have, the tape position after which its canvas is left as it is. */
function lastPaintsOf(capture: Capture, paints: Paint[], call: number): Map<number, number> {
  const contexts = [...capture.manifest.contexts.keys()];
  const positionIn = (context: number): number => capture.positionOf(lastCanvasPaint(paints, context)?.call ?? call);
  // Engines try out contexts that they never draw with.
  const painting = new Set(paints.map(({ context }) => context));
  return new Map(
    (painting.size > 0 ? [...painting] : contexts).sort((a, b) => a - b).map((id) => [id, positionIn(id)]),
  );
}

/** The page of a whole capture shows its canvas, whatever was drawn after that. */
function offscreenPaintOf(capture: Capture, paints: Paint[], isCallChosen: boolean): Paint | undefined {
  const last = paints.at(-1);
  const isWanted = isCallChosen || isTrim(capture) || !lastCanvasPaint(paints, last?.context);
  return isWanted && last?.framebuffer ? last : undefined;
}

function* linesOf(capture: Capture, chosen: number | undefined, script: Script): Steps<string[]> {
  const { tape } = capture;
  const call = chosen ?? capture.callCount - 1;
  const paints = (yield* asPart(0, 0.2, findPaints(capture))).filter((paint) => paint.call <= call);
  const lastPaints = lastPaintsOf(capture, paints, call);
  const variableOf = (context: number): string => {
    const n = [...lastPaints.keys()].indexOf(context);
    return n === 0 ? 'gl' : `gl${n + 1}`;
  };
  const writers = new Map(
    [...lastPaints.keys()].map((context) => [
      context,
      new ContextStatements(capture, context, script, variableOf(context)),
    ]),
  );
  const lines = tape.snapshotLength > 0 ? ['// What existed when the recording began'] : [];
  let [frame, depth] = [-1, 0];
  const add = (line: string): void => {
    if (line || lines.at(-1)) lines.push(line && '  '.repeat(Math.min(depth, MOST_INDENTS)) + line);
  };
  for (let position = 0, end = capture.positionOf(call); position <= end; position++) {
    if (position % PIECE_LINES === 0) yield 0.2 + (0.8 * position) / (end + 1);
    const record = tape.recordAt(position);
    const { name, category } = record.fn;
    if (
      position >= tape.snapshotLength &&
      category !== 'event' &&
      capture.frameOf(capture.callAt(position)) !== frame
    ) {
      frame = capture.frameOf(capture.callAt(position));
      for (const line of ['', `// Frame ${frame}`]) add(line);
    }
    if (name === '@pushGroup') add(`// ${stringLiteral(argument<string>(record, 'name'))}`);
    const subject = category === 'draw' && subjectAt(tape, position + 1);
    if (subject && writers.has(record.context)) add(`// ${subjectComment(subject)}`);
    depth = Math.max(depth + Number(name === '@pushGroup') - Number(name === '@popGroup'), 0);
    if ((name === '@lost' || name === 'loseContext') && writers.delete(record.context))
      add('// The context was lost here. It is kept, so that its picture can be seen.');
    const isTooLate = category === 'event' && position > (lastPaints.get(record.context) ?? 0);
    if (!isTooLate) for (const line of writers.get(record.context)?.of(record) ?? []) add(line);
  }
  const offscreen = offscreenPaintOf(capture, paints, chosen !== undefined);
  if (offscreen && writers.has(offscreen.context))
    lines.push(...showingTarget(capture, offscreen, call, variableOf(offscreen.context), script));
  return lines;
}

/** The page's text, in pieces. It draws up to and including `call`. */
export const exportPage = (capture: Capture, call?: number): Generator<string> =>
  runToEnd(exportInSteps(capture, call));

/** `remarks` are sentences for the page's head. */
export function* exportInSteps(capture: Capture, call?: number, remarks: string[] = []): Steps<Generator<string>> {
  const script = new Script();
  return piecesOf(capture, script, yield* linesOf(capture, call, script), remarks);
}

function* piecesOf(capture: Capture, script: Script, lines: string[], remarks: string[]): Generator<string> {
  const megabytes = Math.ceil(sizeOf([...script.blocks.keys()]) / 2 ** 20);
  if (megabytes > MOST_MEGABYTES) {
    throw new RangeError(
      `This capture's ${megabytes} MB of data are more than the ${MOST_MEGABYTES} MB that a page can hold. Trim it first.`,
    );
  }
  const { page, notes } = capture.manifest;
  const head = [
    `// The WebGL calls of ${stringLiteral(page.url)}, without those that only ask questions.`,
    `// Recorded in ${stringLiteral(page.userAgent)}.`,
    ...[...notes.map(({ message }) => message), ...remarks].map((note) => `// Note: ${stringLiteral(note)}`),
    '',
    ...[...script.constants].map(([name, value]) => `const ${name} = 0x${value.toString(16)};`),
  ];
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'">
<title>${htmlText(page.title || 'WebGL test case')}</title>
<body>
<script type="module">
${head.join('\n')}
`;
  for (let at = 0; at < lines.length; at += PIECE_LINES) yield `${lines.slice(at, at + PIECE_LINES).join('\n')}\n`;
  yield `${[...script.helpers].map((helper) => `\n${HELPERS[helper]}\n`).join('')}</script>\n`;
  for (const [bytes, id] of script.blocks) {
    yield `<script type="text/plain" id="${id}">`;
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield toBase64(bytes.subarray(at, at + PIECE_BYTES));
    yield '</script>\n';
  }
}
