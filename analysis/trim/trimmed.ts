import { byteSize, grouped, plural } from '../../core/text/numbers.ts';

const EXTENTS: Record<Trimmed['extent'], string[]> = {
  minimal: [],
  dependencies: ['All that the remaining draws use is kept. Some of it may not show in the picture.'],
  prefix: ['gltape could not tell which calls this picture needs, so it has dropped only the later ones.'],
};

export function trimSentences({ file, before, after, extent }: Trimmed, bytesBefore: number): string[] {
  const of = (field: 'calls' | 'draws' | 'objects'): string =>
    `${grouped(after[field])} of ${plural(before[field], field.slice(0, -1))}`;
  return [
    `It has ${of('calls')}, ${of('draws')} and ${of('objects')}: ${byteSize(file.length)}, from ${byteSize(bytesBefore)}.`,
    'Its replay gives the same picture, bit for bit.',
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
  before: TrimFigures;
  after: TrimFigures;
}
