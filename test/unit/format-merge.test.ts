import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outlineOf, sectionsAround } from '../../analysis/calls/outline.ts';
import { FUNCTIONS } from '../../core/api/functions.ts';
import { join } from '../../core/format/bytes.ts';
import type { Capture } from '../../core/format/capture.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { JournalWriter, readJournal } from '../../core/format/journal.ts';
import { mergeCaptures } from '../../core/format/merge.ts';
import { packCapture } from '../../core/format/pack.ts';
import type { Data } from '../../core/format/records.ts';
import { noise, recordingOf, upload, type Written } from '../support/written-capture.ts';

const SETTINGS = { seed: 20_240_301, numRuns: 25 };
const record = (name: string, args: unknown[], result?: unknown) =>
  ({ fn: FUNCTIONS.find((fn) => fn.name === name), args, result }) as Written;

// Every capture uses the same few ids, as the documents of one page do.
const IDS = [1, 2, 3];
const SNAPSHOT = IDS.flatMap((id) => [record('@section', ['object', id]), record('createBuffer', [], id)]);
const anyRecord = fc.oneof(
  fc.nat(3).map((id) => record('bindBuffer', [0x8892, id])),
  fc.constantFrom(...IDS).map((object) => record('getParameter', [0x8894], { object })),
  fc.tuple(fc.constantFrom(0, 5, 2000), fc.nat(2)).map(([size, seed]) => upload(noise(size, seed))),
  fc.string().map((name) => record('@pushGroup', [name])),
  fc.constant(record('@popGroup', [])),
);
const anyFrames = fc.array(
  fc.array(anyRecord, { maxLength: 5 }).map((records) => [...records, record('drawArrays', [4, 0, 3])]),
  { maxLength: 4 },
);

function partsOf(frames: Written[][], name: string) {
  const callsIn = (count: number) =>
    frames
      .slice(0, count)
      .flat()
      .filter(({ fn }) => fn.category !== 'event').length;
  return recordingOf(SNAPSHOT, frames.flat(), {
    page: { url: name, title: '', userAgent: '' },
    frameEnds: frames.map((_, frame) => callsIn(frame + 1)),
    labels: IDS.map((id) => [id, `${name} ${id}`]),
    notes: [{ context: 0, object: 2, message: name }],
  });
}

/** What one context's records mean, with objects by their labels and no id. */
function story(capture: Capture, context: number) {
  const { tape, manifest } = capture;
  const name = (id: unknown) => capture.ref(id as number)?.label;
  const outline = outlineOf(capture);
  const calls = Array.from({ length: capture.callCount }, (_, index) => capture.call(index));
  return {
    sections: Array.from({ length: tape.snapshotLength }, (_, position) => tape.recordAt(position))
      .filter((each) => each.context === context && each.fn.name === '@section')
      .map(({ args }) => name(args[1])),
    notes: manifest.notes.filter((note) => note.context === context).map((note) => [note.message, name(note.object)]),
    calls: calls
      .filter((call) => call.context === context)
      .map(({ fn, args, result, index }) => [
        fn.name,
        sectionsAround(outline, index).map((section) => outline.sections[section].name),
        fn.name === 'bindBuffer' ? name(args[1]) : (args[1] as Data)?.bytes?.join(),
        result && name((result as { object: number }).object),
      ]),
  };
}

const reopened = async (parts) => openCapture(await packCapture(parts));

test('each joined capture keeps its calls, frames, groups, objects and notes', async () => {
  const property = fc.asyncProperty(fc.array(anyFrames, { minLength: 2, maxLength: 4 }), async (realms) => {
    const captures = await Promise.all(realms.map((frames, n) => reopened(partsOf(frames, `realm ${n}`))));
    const merged = await reopened(mergeCaptures(captures));
    expect(merged.manifest.contexts.map(({ url }) => url)).toEqual(realms.map((_, n) => `realm ${n}`));
    expect(captures.map((_, context) => story(merged, context))).toEqual(captures.map((each) => story(each, 0)));
  });
  await fc.assert(property, SETTINGS);
});

test('a journal that is cut anywhere gives the recording as of its last whole entry', async () => {
  const property = fc.asyncProperty(anyFrames, fc.nat(), async (frames, cut) => {
    const writer = new JournalWriter();
    const stages = frames.map((_, frame) => partsOf(frames.slice(0, frame + 1), 'page'));
    const abandoned = join(new JournalWriter().next(partsOf([[upload(noise(3000, 9))]], 'earlier')));
    const entries = stages.map((parts) => join(writer.next(parts)));
    const journal = join(entries);
    const kept = journal.subarray(0, cut % 3 === 0 ? journal.length : cut % (journal.length + 1));
    const whole = entries.findLastIndex((_, n) => join(entries.slice(0, n + 1)).length <= kept.length);
    if (whole < 0) return void expect(readJournal([kept])).toBeUndefined();
    const [read, written] = await Promise.all([readJournal([abandoned, kept]), stages[whole]].map(reopened));
    expect(read.manifest).toEqual(written.manifest);
  });
  await fc.assert(property, SETTINGS);
});
