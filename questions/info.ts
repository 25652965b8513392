import type { Command } from 'commander';
import { type Info, infoOf } from '../analysis/calls/info.ts';
import { noteSentences } from '../analysis/calls/notes.ts';
import { plural } from '../core/text/numbers.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { printJson, printLines } from '../node/output/terminal.ts';
import { addCommand, type JsonOption } from './definition/kinds.ts';

export function countsText({ frames, calls, draws }: Info): string {
  return [plural(frames, 'frame'), plural(calls, 'call'), plural(draws, 'draw')].join(', ');
}

function infoLines(info: Info, notes: string[]): string[] {
  const rows = [
    ['Page', info.page.url],
    ['Title', info.page.title],
    ['Browser', info.page.userAgent],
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

async function info(path: string, { json }: JsonOption): Promise<void> {
  const { capture } = await readCapture(path);
  const summary = infoOf(capture);
  await (json ? printJson(summary) : printLines(infoLines(summary, noteSentences(capture))));
}

export function addInfo(program: Command): void {
  addCommand(program, 'info', 'Summarise a capture').argument('<file>', 'a capture').action(info);
}
