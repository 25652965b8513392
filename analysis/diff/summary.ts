// A difference in words, for the terminal, the panel and a failing test.

import { grouped, plural } from '../../core/text/numbers.ts';
import { type Subject, subjectText } from '../subjects/subject.ts';
import type { Difference, PictureDifference } from './report.ts';

export const VALUE_GROUPS = [
  ['state', 'State'],
  ['uniforms', 'Uniforms'],
  ['buffers', 'Buffer contents'],
  ['textures', 'Texture contents'],
] as const;

const count = (amount: number, noun: string): string[] => (amount > 0 ? [plural(amount, noun)] : []);

const after = (lead: string, subject?: Subject): string => (subject ? lead + subjectText(subject) : '');

export function verdictOf(difference: Difference): string {
  const { same, tolerant, differingCalls, state, uniforms, buffers, textures, pictures } = difference;
  if (same)
    return `No difference in calls, state, uniforms, contents or pixels${tolerant ? ', but for what a driver may choose' : ''}.`;
  const pixels = pictures.reduce((sum, { differingPixels }) => sum + differingPixels, 0);
  const parts = [
    ...count(differingCalls, 'call'),
    ...count(state.length, 'state value'),
    ...count(uniforms.length, 'uniform'),
    ...count(buffers.length, 'buffer'),
    ...count(textures.length, 'texture'),
    ...count(pixels, 'pixel'),
  ];
  return `They differ in ${new Intl.ListFormat('en-GB').format(parts)}.${pixels ? '' : ` The pixels are ${tolerant ? 'close' : 'the same'}.`}`;
}

export const renderersSentence = ({ renderers }: Difference): string | undefined =>
  renderers && `A was drawn with ${renderers[0]}, and B with ${renderers[1]}.`;

export function pictureSentence({ a, b, differingPixels, largest, box }: PictureDifference): string {
  if (!a || !b) return `Only ${a ? 'A' : 'B'} has a picture.`;
  if (!box) return `A is ${a.width}×${a.height}, and B is ${b.width}×${b.height}.`;
  const share = `${grouped(differingPixels)} of ${plural(a.width * a.height, 'pixel')}`;
  return `${share} differ, by up to ${Number(largest?.toPrecision(3))}, within ${box.width}×${box.height} at ${box.x}, ${box.y}.`;
}

/** Up to `most` entries of each kind. A line that starts with - is side A's, and one with + is side B's. */
export function* differenceLines(difference: Difference, most: number): Generator<string> {
  const rest = (total: number): string[] => (total > most ? [`  … ${grouped(total - most)} more`] : []);
  yield verdictOf(difference);
  const renderers = renderersSentence(difference);
  if (renderers)
    yield difference.same || difference.tolerant
      ? renderers
      : `${renderers} A tolerant comparison leaves out what a driver may choose.`;
  if (difference.calls.length > 0) yield* ['', 'Calls'];
  for (const { a, b, params } of difference.calls.slice(0, most)) {
    if (a) yield `- ${a.call}  ${a.text}${after('  ', a.subject)}`;
    if (b)
      yield `+ ${b.call}  ${b.text}${after('  ', b.subject)}${params.length > 0 ? `  (${params.join(', ')})` : ''}`;
  }
  yield* rest(difference.differingCalls);
  for (const [group, title] of VALUE_GROUPS) {
    if (difference[group].length > 0) yield* ['', title];
    for (const { name, a, b, calls, subject, draws } of difference[group].slice(0, most)) {
      yield `  ${name}${after(' of ', subject)}, at calls ${calls.join(' and ')}${draws > 1 ? ` and in ${plural(draws - 1, 'more draw')}` : ''}`;
      yield* [`-   ${a}`, `+   ${b}`];
    }
    yield* rest(difference[group].length);
  }
  if (difference.pictures.length > 0) yield* ['', 'Pixels'];
  for (const picture of difference.pictures) yield `  ${picture.name}: ${pictureSentence(picture)}`;
}

/** With each picture's size in place of its pixels. */
export function differenceJson(difference: Difference): object {
  const sizeOf = (side: PictureDifference['a']): object | null => side && { width: side.width, height: side.height };
  const pictures = difference.pictures.map((picture) => ({ ...picture, a: sizeOf(picture.a), b: sizeOf(picture.b) }));
  return { ...difference, pictures };
}
