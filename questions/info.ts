import { type Info, infoOf } from '../analysis/calls/info.ts';
import { noteSentences } from '../analysis/calls/notes.ts';
import { plural } from '../core/text/numbers.ts';
import { defineQuestion } from './definition/question.ts';

export function countsText({ frames, calls, draws }: Info): string {
  return [plural(frames, 'frame'), plural(calls, 'call'), plural(draws, 'draw')].join(', ');
}

function infoLines(info: Info, notes: string[]): string[] {
  const rows = [
    ['Page', info.page.url],
    ['Title', info.page.title],
    ['Browser', info.page.userAgent],
    ...[...new Set(info.contexts.map(({ renderer }) => renderer ?? ''))].map((renderer) => ['Renderer', renderer]),
    ['Recorded', info.recordedAt],
    ['Format', `version ${info.version}`],
    ['Contents', countsText(info)],
    ...info.contexts.map(({ id, api, width, height, label, url }) => [
      `Context ${id}`,
      `${api === 'webgl2' ? 'WebGL 2' : 'WebGL 1'}, ${width}×${height}${label ? `, "${label}"` : ''}${url ? `, in ${url}` : ''}`,
    ]),
    ...notes.map((note) => ['Note', note]),
  ];
  return rows.filter(([, value]) => value).map(([name, value]) => `${name.padEnd(10)} ${value}`);
}

export const info = defineQuestion({
  name: 'info',
  description: 'Summarise a capture',
  options: {},
  needsBrowser: false,
  answer: ({ capture }) => infoOf(capture),
  text: (summary, { capture }) => infoLines(summary, noteSentences(capture)),
  tool: { advice: 'It gives the page, frames, calls, draws, contexts, and notes on what the capture lacks.' },
});
