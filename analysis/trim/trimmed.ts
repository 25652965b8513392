import type { Capture } from '../../core/format/capture.ts';
import { byteSize, grouped, plural } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import type { Verdict } from '../explain/explanation.ts';

const EXTENTS: Record<Trimmed['extent'], string[]> = {
  minimal: [],
  dependencies: ['All that the remaining draws use is kept. Some of it may not show in the picture.'],
  prefix: [
    'gltape could not tell which calls this picture and its findings need, so it has dropped only the later ones.',
  ],
};

const NOTE_START = 'This is a capture trimmed to its call';

export const trimNote = (call: number): string =>
  `${NOTE_START} ${call}. Its picture is that of the whole capture's replay there.`;

export const isTrim = ({ manifest }: Capture): boolean => manifest.notes[0]?.message.startsWith(NOTE_START) ?? false;

export function trimSentences(
  { file, before, after, extent, target, verdict, findings }: Trimmed,
  bytesBefore: number,
): string[] {
  const of = (field: 'calls' | 'draws' | 'objects'): string =>
    `${grouped(after[field])} of ${plural(before[field], field.slice(0, -1))}`;
  return [
    `It has ${of('calls')}, ${of('draws')} and ${of('objects')}: ${byteSize(file.length)}, from ${byteSize(bytesBefore)}.`,
    `Its replay gives the same picture${target ? ` in ${printable(target)}, which the call draws to` : ''}, bit for bit.`,
    ...(verdict && verdict !== 'drawn' ? [`The draw's verdict is ${verdict}.`] : []),
    ...(findings.length > 0 ? [`The call still has ${findings.join(', ')}.`] : []),
    ...EXTENTS[extent],
  ];
}

export interface TrimAsk {
  call: number;
  /** How long to go on trying to drop calls that the picture might depend on. */
  seconds: number;
}

export const TRIM_SECONDS = 10;

export interface TrimFigures {
  calls: number;
  draws: number;
  objects: number;
  payloads: number;
}

export interface Trimmed {
  file: Uint8Array<ArrayBuffer>;
  /** The chosen call's index in the new capture. */
  call: number;
  /**
   * `minimal`: each draw, setting and upload that is left was tried without. `dependencies`: some were not tried.
   * `prefix`: the dependencies alone gave another picture, so only later calls and other contexts are gone.
   */
  extent: 'minimal' | 'dependencies' | 'prefix';
  /** The title of the image that the call draws to, when that is no canvas. */
  target?: string;
  /** What `explain` says of the trim's draw. */
  verdict?: Verdict;
  /** The rules of the errors and warnings that the trim has at its call. */
  findings: string[];
  caveats?: string[];
  before: TrimFigures;
  after: TrimFigures;
}
