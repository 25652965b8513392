import { argument, setArgument } from '../api/arguments.ts';
import type { GlFunction } from '../api/functions.ts';
import type { Param } from '../api/table/kinds.ts';
import { asPart, runToEnd, type Steps } from '../steps/steps.ts';
import type { Capture } from './capture.ts';
import { emit } from './emit.ts';
import type { FrameTime } from './frame-time.ts';
import type { ContextEntry } from './manifest.ts';
import type { CaptureParts } from './pack.ts';
import { PayloadPool, StringPool } from './pools.ts';
import { RecordWriter } from './record-writer.ts';
import type { Json, TapeRecord, Value } from './records.ts';
import { StreamWriter } from './stream-writer.ts';

/** Between two frames, these lead up to the next call. Any other event closes the frame before. */
const OPENING_EVENTS: GlFunction['coreName'][] = ['@stack', '@pushGroup', '@create'];

const RECORDS_PER_STEP = 1024;

/** The record with `change` applied to each object id that it holds. */
function withIds(record: TapeRecord, change: (id: number) => number): TapeRecord {
  const inAnswer = (answer: Json): Json => {
    if (typeof answer !== 'object' || answer === null) return answer;
    if (Array.isArray(answer)) return answer.map(inAnswer);
    return typeof answer.object === 'number' ? { object: change(answer.object) } : answer;
  };
  const inValue = ({ kind }: Param, value: Value): Value =>
    kind === 'object' ? change(value as number) : kind === 'answer' ? inAnswer(value as Json) : value;
  const { fn, result } = record;
  const args = record.args.map((arg, n) => inValue(fn.params[n], arg));
  if (fn.name === '@section') setArgument({ fn, args }, 'object', change(argument({ fn, args }, 'object')));
  return { ...record, args, result: fn.result && inValue(fn.result, result as Value) };
}

function* largestIdOf({ tape, manifest }: Capture): Steps<number> {
  let largest = 0;
  const see = (id: number): number => (largest = Math.max(largest, id));
  for (let position = 0; position < tape.length; position++) {
    if (position % RECORDS_PER_STEP === 0) yield position / tape.length;
    withIds(tape.recordAt(position), see);
  }
  for (const [id] of manifest.labels) see(id);
  for (const { object } of manifest.notes) see(object ?? 0);
  return largest;
}

/** A document's first frame has no busy time, and gives way to any that has. */
const busyOf = ([, busy]: FrameTime): number => busy ?? -1;

function slowestOf(times: (FrameTime | null | undefined)[]): FrameTime | null {
  let slowest: FrameTime | null = null;
  for (const time of times) if (time && (!slowest || busyOf(time) > busyOf(slowest))) slowest = time;
  return slowest;
}

/** One of the captures to join, which is copied piece by piece under its new numbers. */
class Source {
  readonly capture: Capture;
  readonly firstContext: number;
  readonly endContext: number;
  readonly lastId: number;
  readonly #idOffset: number;
  readonly #openGroups: TapeRecord[] = [];
  #position = 0;

  constructor(capture: Capture, largestId: number, before?: Source) {
    this.capture = capture;
    this.firstContext = before?.endContext ?? 0;
    this.endContext = this.firstContext + capture.manifest.contexts.length;
    this.#idOffset = before?.lastId ?? 0;
    this.lastId = this.#idOffset + largestId;
  }

  readonly idOf = (id: number): number => id && id + this.#idOffset;

  *copySnapshot(output: RecordWriter): Generator<void> {
    yield* this.#copyUpTo(this.capture.tape.snapshotLength, output);
  }

  /** A group that outlasts the frame is closed and opened again, so that it takes in no other capture's calls. */
  *copyFrame(frame: number, output: RecordWriter): Generator<void> {
    const { capture } = this;
    if (frame < 0 || this.#position === capture.tape.length) return;
    let end = capture.tape.length;
    const calls = capture.manifest.frameEnds[frame] ?? 0;
    if (calls < capture.callCount) {
      const next = capture.positionOf(calls);
      end = Math.max(this.#position, capture.positionOf(calls - 1) + 1);
      while (end < next && !OPENING_EVENTS.includes(capture.tape.functionAt(end).name)) end++;
    }
    for (const group of this.#openGroups) output.write(group);
    yield* this.#copyUpTo(end, output);
    for (const _ of this.#openGroups) emit(output.stream, '@popGroup', []);
  }

  *#copyUpTo(end: number, output: RecordWriter): Generator<void> {
    for (; this.#position < end; this.#position++) {
      if (this.#position % RECORDS_PER_STEP === 0) yield;
      const record = withIds(this.capture.tape.recordAt(this.#position), this.idOf);
      record.context += this.firstContext;
      if (record.fn.name === '@pushGroup') this.#openGroups.push(record);
      if (record.fn.name === '@popGroup' && !this.#openGroups.pop()) continue;
      if (record.fn.name !== '@context') output.write(record);
    }
  }
}

/**
 * Joins the captures of several documents and workers. Frame N holds frame N of each, in the order given. Contexts and
 * objects are numbered on from one capture to the next, and the first capture names the page. With `alignEnds`, it is
 * their last frames that go together, and not their first.
 */
export const mergeCaptures = (captures: Capture[], alignEnds = false): CaptureParts =>
  runToEnd(mergeInSteps(captures, alignEnds));

export function* mergeInSteps(captures: Capture[], alignEnds = false): Steps<CaptureParts> {
  const strings = new StringPool();
  const payloads = new PayloadPool();
  const [snapshot, calls] = [0, 1].map(() => new RecordWriter(new StreamWriter(strings, payloads)));
  const sources: Source[] = [];
  for (const [n, capture] of captures.entries()) {
    const largestId = yield* asPart(n / captures.length / 3, (n + 1) / captures.length / 3, largestIdOf(capture));
    sources.push(new Source(capture, largestId, sources.at(-1)));
  }
  const allSteps = captures.reduce((sum, { tape }) => sum + Math.ceil(tape.length / RECORDS_PER_STEP), 0);
  let steps = 0;
  const done = (): number => (1 + (2 * ++steps) / allSteps) / 3;
  for (const source of sources) for (const _ of source.copySnapshot(snapshot)) yield done();

  const frameCount = Math.max(...captures.map((capture) => capture.frameCount));
  const ownFrame = (capture: Capture, frame: number): number =>
    frame - (alignEnds ? frameCount - capture.frameCount : 0);
  for (let frame = 0; frame < Math.max(frameCount, 1); frame++) {
    for (const source of sources)
      for (const _ of source.copyFrame(ownFrame(source.capture, frame), calls)) yield done();
  }
  const frameEnds = Array.from({ length: frameCount }, (_, frame) =>
    captures.reduce((sum, capture) => {
      const own = ownFrame(capture, frame);
      return own < 0 ? sum : sum + (capture.manifest.frameEnds[own] ?? capture.callCount);
    }, 0),
  );

  const { recordedAt, page } = captures[0].manifest;
  const frameTimes = frameEnds.map((_, frame) =>
    slowestOf(captures.map((capture) => capture.manifest.frameTimes?.[ownFrame(capture, frame)])),
  );
  const contexts = sources.flatMap(({ capture, idOf }) => {
    const copy = (picture: ContextEntry['picture']): ContextEntry['picture'] =>
      picture && { ...picture, payload: payloads.add(capture.payloads.bytesOf(picture.payload)) };
    return capture.manifest.contexts.map((context) => ({
      ...context,
      url: context.url ?? (captures.length > 1 ? capture.manifest.page.url : undefined),
      picture: copy(context.picture),
      earlierPicture: copy(context.earlierPicture),
      layers: context.layers?.map(idOf),
    }));
  });
  const labels = sources.flatMap(({ capture, idOf }) =>
    capture.manifest.labels.map(([id, name]): [number, string] => [idOf(id), name]),
  );
  const notes = sources.flatMap(({ capture, idOf, firstContext }) =>
    capture.manifest.notes.map(({ context, object, message }) => ({
      context: context === undefined ? undefined : context + firstContext,
      object: object && idOf(object),
      message,
    })),
  );
  const description = {
    recordedAt,
    page,
    contexts,
    frameEnds,
    labels,
    notes,
    ...(frameTimes.some(Boolean) && { frameTimes }),
  };
  return { description, snapshot: snapshot.stream, calls: calls.stream, strings, payloads };
}
