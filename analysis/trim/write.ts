import type { FunctionName } from '../../core/api/functions.ts';
import type { Capture } from '../../core/format/capture.ts';
import { emit } from '../../core/format/emit.ts';
import { hashBytes } from '../../core/format/hash.ts';
import type { CaptureParts } from '../../core/format/pack.ts';
import type { Picture } from '../../core/format/picture.ts';
import { PayloadPool, StringPool } from '../../core/format/pools.ts';
import { RecordWriter } from '../../core/format/record-writer.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { StreamWriter } from '../../core/format/stream-writer.ts';
import { subjectAt } from '../subjects/stored.ts';
import { blanked } from './blank.ts';
import type { Slice } from './slice.ts';

const SETTING_UP: FunctionName[] = ['getExtension', 'drawingBufferStorage', '@colorSpace'];

/** A record as the trim has it. */
export const recordIn = ({ unread }: Slice, record: TapeRecord, position: number): TapeRecord =>
  (unread.has(position) && blanked(record)) || record;

/** The kept calls, with their stacks, their subjects and the groups that they are in. */
function* callsWithEvents({ tape }: Capture, cut: Slice): Generator<[number, TapeRecord]> {
  const { kept } = cut;
  const groups: { record: TapeRecord; isWritten: boolean }[] = [];
  const isKept = new Set(kept);
  for (let position = tape.snapshotLength; position <= (kept.at(-1) ?? 0); position++) {
    const { name } = tape.functionAt(position);
    if (name === '@pushGroup') groups.push({ record: tape.recordAt(position), isWritten: false });
    const closes = name === '@popGroup' && groups.pop()?.isWritten;
    if (closes) yield [position, tape.recordAt(position)];
    if (!isKept.has(position)) continue;
    for (const group of groups.filter(({ isWritten }) => !isWritten)) {
      group.isWritten = true;
      yield [position, group.record];
    }
    if (position > 0 && tape.functionAt(position - 1).name === '@stack') yield [position, tape.recordAt(position - 1)];
    yield [position, recordIn(cut, tape.recordAt(position), position)];
    if (subjectAt(tape, position + 1)) yield [position, tape.recordAt(position + 1)];
  }
}

/** A capture of one context's records in the `cut`, which is to end with `picture`. */
export function partsOf(capture: Capture, context: number, cut: Slice, picture: Picture, note: string): CaptureParts {
  const { tape, manifest } = capture;
  const { kept } = cut;
  const [strings, payloads] = [new StringPool(), new PayloadPool()];
  const [snapshot, calls] = [0, 1].map(() => new RecordWriter(new StreamWriter(strings, payloads)));

  let section = '';
  for (const position of kept.filter((each) => each < tape.snapshotLength)) {
    const record = recordIn(cut, tape.recordAt(position), position);
    const { name } = record.fn;
    // What is left of the objects' sections may lean on one another, so a rewind has to run them all.
    const role = SETTING_UP.includes(name) ? 'setup' : 'state';
    if (name !== '@create' && role !== section) emit(snapshot.stream, '@section', [role, 0]);
    if (name !== '@create') section = role;
    snapshot.write({ ...record, context: 0 });
  }

  const frameEnds = new Map<number, number>();
  let count = 0;
  for (const [position, record] of callsWithEvents(capture, cut)) {
    calls.write({ ...record, context: 0 });
    if (record.fn.category !== 'event') frameEnds.set(capture.frameOf(capture.callAt(position)), ++count);
  }
  const { width, height, pixels } = picture;
  emit(calls.stream, '@picture', [width, height, hashBytes(pixels)]);

  const made = new Set(kept.map((position) => tape.objectMadeAt(position)));
  const notes = manifest.notes
    .filter(
      (each) => each.context === context && (!each.object || made.has(each.object)) && !/at call/.test(each.message),
    )
    .map((each) => ({ ...each, context: 0 }));
  const entry = { ...manifest.contexts[context], width, height, earlierPicture: undefined };
  const description = {
    recordedAt: manifest.recordedAt,
    page: manifest.page,
    contexts: [{ ...entry, picture: { width, height, payload: payloads.add(pixels) } }],
    frameEnds: [...frameEnds.values()],
    labels: manifest.labels.filter(([id]) => made.has(id)),
    notes: [{ message: note }, ...notes],
  };
  return { description, snapshot: snapshot.stream, calls: calls.stream, strings, payloads };
}
