import { firstIndex } from '../../core/collections/first-index.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import type { DrawPart, EngineObject, StoredSubject } from '../../core/format/subjects.ts';
import { subjectAt } from './stored.ts';
import { type Subject, subjectText, subjectWords } from './subject.ts';

/** A place within a draw: an instance, and a row of the Mesh table. */
export interface PlaceInDraw {
  instance?: number;
  row?: number;
}

export function publicSubject(whole: Pick<StoredSubject, 'engine' | 'pass'>, own: EngineObject): Subject {
  const { object, path, material, geometry } = own;
  const fields = Object.entries({ object, path, material, geometry, pass: whole.pass });
  return { engine: whole.engine, ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)) };
}

export const storedSubjectOf = (capture: Capture, call: number): StoredSubject | undefined =>
  call === SNAPSHOT ? undefined : subjectAt(capture.tape, capture.positionOf(call) + 1);

function partAt({ parts = [], partsBy = 'row' }: StoredSubject, place?: PlaceInDraw): DrawPart | undefined {
  const at = place?.[partsBy];
  return at === undefined ? undefined : parts[firstIndex(parts.length, (n) => parts[n].first > at) - 1];
}

/**
 * What a draw is of. A clear or a blit has at most a pass. Where one draw holds several objects, as a batch of sprites
 * does, `place` picks one of them.
 */
export function subjectOf(capture: Capture, call: number, place?: PlaceInDraw): Subject | undefined {
  const stored = storedSubjectOf(capture, call);
  return stored && publicSubject(stored, { ...stored, ...partAt(stored, place) });
}

/** The one texture unit that the object at a place reads, in a batch that binds the textures of many. */
export function unitOfPart(capture: Capture, call: number, place?: PlaceInDraw): number | undefined {
  const stored = storedSubjectOf(capture, call);
  return stored && partAt(stored, place)?.unit;
}

/** The objects of a draw that holds several, each with the place at which it begins. */
export function partsOfDraw(capture: Capture, call: number): { subject: Subject; place: PlaceInDraw }[] {
  const stored = storedSubjectOf(capture, call);
  return (stored?.parts ?? []).map((part) => ({
    subject: publicSubject(stored as StoredSubject, { ...stored, ...part }),
    place: { [stored?.partsBy ?? 'row']: part.first },
  }));
}

/** The names of a call's subject and of all its parts, for a search to look through. */
export function wordsOfCall(capture: Capture, call: number): string {
  const subject = subjectOf(capture, call);
  const parts = partsOfDraw(capture, call).map((part) => part.subject);
  return subject ? [subject, ...parts].map(subjectWords).join(' ') : '';
}

/** Equal for the draws of one object, and different for two objects of one name. */
export function objectKeyOf(capture: Capture, call: number): string | undefined {
  const stored = storedSubjectOf(capture, call);
  if (stored?.object === undefined) return undefined;
  return `${capture.tape.contextAt(capture.positionOf(call))} ${stored.id ?? `"${stored.object}"`}`;
}

/** To spread into the JSON of a call. Only a draw has the field. */
export function subjectField(capture: Capture, call: number, place?: PlaceInDraw): { subject?: Subject } {
  const subject = subjectOf(capture, call, place);
  return subject && capture.tape.functionAt(capture.positionOf(call)).category === 'draw' ? { subject } : {};
}

/** What a draw is of, such as `"Vase" (material "Brass")`. It is empty for any other call, and safe to print. */
export function drawnText(capture: Capture, call: number): string {
  const { subject } = subjectField(capture, call);
  return subject ? subjectText(subject) : '';
}
