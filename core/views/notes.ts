import type { Capture } from '../format/capture.ts';
import { grouped } from './numbers.ts';
import { refText } from './tokens.ts';

const MOST_NAMED = 3;

/** Each of a capture's notes once, after the objects that it is about. */
export function noteSentences(capture: Capture): string[] {
  const namesByMessage = new Map<string, string[]>();
  for (const { message, object } of capture.manifest.notes) {
    const ref = object ? capture.ref(object) : undefined;
    const names = namesByMessage.get(message) ?? [];
    if (ref) names.push(refText(ref));
    namesByMessage.set(message, names);
  }
  return [...namesByMessage].map(([message, names]) => {
    const more = names.length > MOST_NAMED ? ` and ${grouped(names.length - MOST_NAMED)} more` : '';
    return names.length > 0 ? `${names.slice(0, MOST_NAMED).join(', ')}${more}: ${message}` : message;
  });
}
