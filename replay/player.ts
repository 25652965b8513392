import type { GlFunction } from '../core/api/functions.ts';
import { type Capture, SNAPSHOT } from '../core/format/capture.ts';
import type { TapeRecord } from '../core/format/records.ts';
import type { Mismatch, Picture } from '../core/protocol/replay-results.ts';
import { readPicture, resizeDrawingBuffer } from './drawing-buffer.ts';
import { Executor } from './executor.ts';
import { ReplayContext } from './replay-context.ts';
import { resetState } from './reset.ts';
import { Sections } from './sections.ts';

/** Whether a call only asks or waits, so that nothing later depends on it. */
const leavesNoTrace = ({ category, params, result }: GlFunction): boolean =>
  category === 'sync' ||
  (category === 'getter' && result?.kind !== 'object') ||
  (category === 'read' && params.some((param) => 'written' in param));

/** Replays one context of a capture. Contexts share nothing, so each can be replayed without the others. */
export class Player {
  readonly capture: Capture;
  readonly contextId: number;
  readonly #Context: typeof ReplayContext;
  /** Undefined until the capture has made its context. */
  executor: Executor | undefined;
  /** The tape position that runs next. */
  next = 0;
  /** By message. */
  readonly obstacles = new Map<string, Mismatch>();
  /** Makes each record happen. An experiment may put its own in. */
  run = (executor: Executor, record: TapeRecord, _position: number): void => executor.run(record);
  #sections: Sections | undefined;
  /** The size that the snapshot gave the canvas; undefined when the page's own calls make the context. */
  #firstSize: [number, number] | undefined;
  /** Set when something other than the capture has used the context, with the ids of the objects that it changed. */
  #disturbed: Set<number> | undefined;

  constructor(capture: Capture, contextId: number, Context: typeof ReplayContext = ReplayContext) {
    if (!capture.manifest.contexts[contextId]) {
      throw new RangeError(
        `There is no context ${contextId}: the capture has ${capture.manifest.contexts.length}, counted from 0.`,
      );
    }
    this.capture = capture;
    this.contextId = contextId;
    this.#Context = Context;
  }

  /** Moves to just after a call. */
  seek(call: number): this {
    return this.seekPosition(this.capture.positionOf(call) + 1);
  }

  /** Moves to just before a tape position, which is not within the snapshot. */
  seekPosition(end: number): this {
    const { tape } = this.capture;
    if (end < this.next || this.#disturbed || this.#isLostHere()) this.#rewind();
    while (this.next < end) {
      if (leavesNoTrace(tape.functionAt(this.next))) this.next++;
      else this.step();
    }
    return this;
  }

  /** Runs the next record, and gives it if it is this context's. `getError` is left to the caller. */
  step(): TapeRecord | undefined {
    const { tape } = this.capture;
    const position = this.next++;
    // What the snapshot did for good is where a rewind returns to.
    if (position === tape.snapshotLength && this.executor) this.executor.changedForGood = false;
    if (tape.contextAt(position) !== this.contextId) return undefined;
    const record = tape.recordAt(position);
    if (record.fn.coreName === '@create') this.#create(record.args as [number, number], position < tape.snapshotLength);
    else if (record.fn.coreName !== 'getError' && this.executor) this.run(this.executor, record, position);
    return record;
  }

  /** Says that an experiment has changed the context's state, and these objects, so the next seek starts over. */
  disturb(...objects: number[]): void {
    this.#disturbed = new Set([...(this.#disturbed ?? []), ...objects]);
  }

  /** Null while the capture's context does not exist. */
  picture(): Picture | null {
    if (!this.executor || this.executor.lost) return null;
    const picture = readPicture(this.executor.context);
    if (this.#isLostHere())
      throw new Error('The browser lost its WebGL context during the replay; the GPU may be out of memory.');
    return picture;
  }

  release(): void {
    this.executor?.context.release();
    this.executor = undefined;
    this.next = 0;
  }

  #isLostHere(): boolean {
    return !!this.executor?.context.gl.isContextLost();
  }

  #create([width, height]: [number, number], bySnapshot: boolean): void {
    const entry = this.capture.manifest.contexts[this.contextId];
    this.executor?.context.release();
    this.executor = new Executor(new this.#Context(entry, width, height), (message) => this.noteObstacle(message));
    this.#firstSize = bySnapshot ? [width, height] : undefined;
    const { drawingBufferWidth, drawingBufferHeight } = this.executor.context.gl;
    if (drawingBufferWidth < width || drawingBufferHeight < height) {
      this.noteObstacle(
        `The page's canvas was ${width}×${height}, and this machine's can be only ${drawingBufferWidth}×${drawingBufferHeight}.`,
      );
    }
    if (entry.attributes.antialias && !this.executor.context.gl.getContextAttributes()?.antialias) {
      this.noteObstacle("The page's canvas was antialiased, and this browser's is not.");
    }
  }

  noteObstacle(message: string): void {
    if (this.obstacles.has(message)) return;
    const call = Math.max(this.capture.callAt(this.next - 1), SNAPSHOT);
    this.obstacles.set(message, { kind: 'unsupported', context: this.contextId, call, message });
  }

  /** Goes back to the end of the snapshot, or to the start where only a new context will do. */
  #rewind(): void {
    const { executor, capture } = this;
    const { tape } = capture;
    const disturbed = this.#disturbed ?? [];
    this.#disturbed = undefined;
    const inPagesCalls = this.next > tape.snapshotLength;
    if (!executor || !this.#firstSize || (inPagesCalls && executor.changedForGood) || this.#isLostHere()) {
      this.release();
      return;
    }

    const { context, objects } = executor;
    this.#sections ??= new Sections(capture, this.contextId);
    const sections = this.#sections.undoing(capture.callAt(this.next - 1), disturbed);
    const remade = new Set(sections.flatMap(({ makes }) => makes));
    resetState(executor);
    for (const [id, { kind, handle }] of objects) {
      if (this.#sections.isMadeBySnapshot(id) && !remade.has(id)) continue;
      if (kind !== 'uniformLocation') context.call(`delete${kind[0].toUpperCase()}${kind.slice(1)}`, handle);
      objects.delete(id);
    }
    resizeDrawingBuffer(context, ...this.#firstSize);
    this.next = tape.snapshotLength;
    for (const { positions } of sections)
      for (const position of positions) this.run(executor, tape.recordAt(position), position);
  }
}
