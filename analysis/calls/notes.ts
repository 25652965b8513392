import type { Capture, Ref } from '../../core/format/capture.ts';
import { grouped } from '../../core/text/numbers.ts';
import { refText } from '../values/tokens.ts';

const MOST_NAMED = 3;

export interface GatheredNote {
  message: string;
  objects: Ref[];
}

/** Each of a capture's notes once, with all the objects that it is about. */
export function gatheredNotes(capture: Capture): GatheredNote[] {
  const objectsByMessage = new Map<string, Ref[]>();
  for (const { message, object } of capture.manifest.notes) {
    const ref = object ? capture.ref(object) : undefined;
    const objects = objectsByMessage.get(message) ?? [];
    if (ref) objects.push(ref);
    objectsByMessage.set(message, objects);
  }
  return [...objectsByMessage].map(([message, objects]) => ({ message, objects }));
}

export function noteSentences(capture: Capture): string[] {
  return gatheredNotes(capture).map(({ message, objects }) => {
    const names = objects.slice(0, MOST_NAMED).map((object) => refText(object));
    const more = objects.length > MOST_NAMED ? ` and ${grouped(objects.length - MOST_NAMED)} more` : '';
    return names.length > 0 ? `${names.join(', ')}${more}: ${message}` : message;
  });
}
