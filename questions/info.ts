import { type Info, infoOf } from '../analysis/calls/info.ts';
import { noteSentences } from '../analysis/calls/notes.ts';
import { attachHint } from '../analysis/subjects/attach-hint.ts';
import { subjectText } from '../analysis/subjects/subject.ts';
import { UNDRAWN_BECAUSE } from '../analysis/subjects/undrawn.ts';
import type { Capture } from '../core/format/capture.ts';
import { plural } from '../core/text/numbers.ts';
import { defineQuestion } from './definition/question.ts';

export function countsText({ frames, calls, draws }: Info): string {
  return [plural(frames, 'frame'), plural(calls, 'call'), plural(draws, 'draw')].join(', ');
}

const MOST_UNDRAWN_SHOWN = 10;

function undrawnRows({ undrawn = [] }: Info): string[][] {
  const texts = undrawn.map(({ subject, reason }) => `${subjectText(subject)}: ${UNDRAWN_BECAUSE[reason]}`);
  const more = texts.splice(MOST_UNDRAWN_SHOWN).length;
  return [...texts, more > 0 ? `and ${more} more; --json lists them` : ''].map((text) => ['Not drawn', text]);
}

function infoLines(info: Info, capture: Capture): string[] {
  const engines = info.contexts.map(({ engine }) => [engine?.name, engine?.version].join(' ').trim());
  const hint = attachHint(capture);
  const rows = [
    ['Page', info.page.url],
    ['Title', info.page.title],
    ['Browser', info.page.userAgent],
    ...[...new Set(info.contexts.map(({ renderer }) => renderer ?? ''))].map((renderer) => ['Renderer', renderer]),
    ...[...new Set(engines)].map((engine) => ['Engine', engine]),
    ['Names', hint ? `For the names of its objects, add this line to the page: ${hint.line}` : ''],
    ['Recorded', info.recordedAt],
    ['Format', `version ${info.version}`],
    ['Contents', countsText(info)],
    ...info.contexts.map(({ id, api, width, height, label, url }) => [
      `Context ${id}`,
      `${api === 'webgl2' ? 'WebGL 2' : 'WebGL 1'}, ${width}×${height}${label ? `, "${label}"` : ''}${url ? `, in ${url}` : ''}`,
    ]),
    ...undrawnRows(info),
    ...noteSentences(capture).map((note) => ['Note', note]),
  ];
  return rows.filter(([, value]) => value).map(([name, value]) => `${name.padEnd(10)} ${value}`);
}

export const info = defineQuestion({
  name: 'info',
  description: 'Summarise a capture',
  options: {},
  needsBrowser: false,
  answer: ({ capture }) => infoOf(capture),
  text: (summary, { capture }) => infoLines(summary, capture),
  tool: {
    advice:
      'It gives the page, frames, calls, draws, contexts, the objects that were not drawn, and notes on what the capture lacks.',
  },
});
