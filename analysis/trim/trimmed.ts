import { byteSize, grouped, plural } from '../../core/text/numbers.ts';
import type { Trimmed } from '../diff/report.ts';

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
