import * as v from 'valibot';
import { argument } from '../../core/api/arguments.ts';
import { cached } from '../../core/collections/cached.ts';
import { type StoredSubject, type StoredUndrawn, UNDRAWN_REASONS } from '../../core/format/subjects.ts';
import type { Tape } from '../../core/format/tape.ts';

const name = v.optional(v.string());
const objectFields = {
  id: v.optional(v.number()),
  object: name,
  path: v.optional(v.array(v.string())),
  material: name,
  geometry: name,
};

const SubjectSchema: v.GenericSchema<StoredSubject> = v.object({
  engine: v.string(),
  ...objectFields,
  pass: name,
  castsShadow: v.optional(v.boolean()),
  parts: v.optional(v.array(v.object({ ...objectFields, first: v.number(), unit: v.optional(v.number()) }))),
  partsBy: v.optional(v.picklist(['instance', 'row'])),
});

const UndrawnSchema: v.GenericSchema<StoredUndrawn> = v.object({
  engine: v.string(),
  objects: v.array(v.object({ ...objectFields, reason: v.picklist(UNDRAWN_REASONS) })),
  more: v.optional(v.number()),
});

/** Reads an event's JSON, each text once. What does not fit is passed over, since no picture depends on it. */
function readerOf<Stored>(event: '@subject' | '@undrawn', schema: v.GenericSchema<Stored>) {
  const known = new WeakMap<Tape, Map<number, Stored | undefined>>();
  return (tape: Tape, position: number): Stored | undefined => {
    if (position >= tape.length || tape.functionAt(position).name !== event) return undefined;
    const byText = cached(known, tape, () => new Map());
    return cached(byText, tape.words[tape.offsetAt(position) + 1], () => {
      const parsed = v.safeParse(schema, argument(tape.recordAt(position), 'names'));
      return parsed.success ? parsed.output : undefined;
    });
  };
}

export const subjectAt = readerOf('@subject', SubjectSchema);
export const undrawnAt = readerOf('@undrawn', UndrawnSchema);
