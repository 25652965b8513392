import { leavesNoTrace } from '../../core/api/functions.ts';
import type { Capture } from '../../core/format/capture.ts';
import { canvasColorSpace } from '../../core/format/color-space.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { runToEnd, type Steps } from '../../core/steps/steps.ts';
import { Lacks } from '../portability/lacks.ts';
import { ReplayContext, throwIfLost } from '../portability/replay-context.ts';
import type { SeekPlan } from '../seeking/seek-plan.ts';
import { zeroUniforms } from '../seeking/settled-objects.ts';
import { readPicture } from './drawing-buffer.ts';
import { Executor } from './executor.ts';
import { QuickCalls } from './quick-calls.ts';
import { resetContext } from './reset.ts';
import { SnapshotSections } from './snapshot-sections.ts';

const TURNS_PER_STEP = 256;

/** Replays one context of a capture. Contexts share nothing, so each can be replayed without the others. */
export class Player {
  readonly capture: Capture;
  readonly contextId: number;
  readonly #Context: typeof ReplayContext;
  /** Undefined until the capture has made its context. */
  executor: Executor | undefined;
  /** The tape position that runs next. */
  next = 0;
  /** What it has met that it could not do. */
  readonly obstacles = new Set<string>();
  /** Makes each record happen. An experiment may put its own in. */
  run = (executor: Executor, record: TapeRecord, _position: number): void => executor.run(record);
  /** Set while `run` changes what the calls do, so that every one must go through it. */
  isEdited = false;
  seekPlan: SeekPlan | undefined;
  #quickCalls: QuickCalls | undefined;
  #hasLeftSnapshot = false;
  /** The position of the record that is being made to happen. */
  #running = 0;
  #sections: SnapshotSections | undefined;
  /** Where the capture makes the context, and the size that it gives the canvas. */
  #creation: { position: number; size: [number, number] } | undefined;
  /** Set when something other than the capture has used the context, with the ids of the objects that it changed. */
  #disturbed: Set<number> | undefined;
  #mustStepBack = false;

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
    runToEnd(this.seekInSteps(end));
    return this;
  }

  /** As `seekPosition`, for a caller that wants to pause. */
  *seekInSteps(end: number): Steps<void> {
    const { tape } = this.capture;
    const seekPlan = this.isEdited ? undefined : this.seekPlan;
    const stepsBack = end < this.next || this.#mustStepBack || this.#disturbed || this.#isLostHere();
    const kept = stepsBack ? this.#rewind(end, seekPlan) : undefined;
    const lifetimes = seekPlan?.lifetimes;
    for (let turns = 1; this.next < end; turns++) {
      let position = this.next;
      // This passes over most of a long capture. No call's lifetime ends before the next, so it stops short of `end`.
      if (lifetimes && position > tape.snapshotLength) while (lifetimes[position] < end) position++;
      this.next = position;
      const isMoot = (lifetimes && lifetimes[position] < end) || (kept && seekPlan?.settled.isLeftOut(position, kept));
      if (position === tape.snapshotLength) this.#leaveSnapshot();
      if (isMoot || this.#runIfPlain(position) || leavesNoTrace(tape.functionAt(position))) this.next++;
      else if (this.step()) yield this.next / end;
      if (turns % TURNS_PER_STEP === 0) yield this.next / end;
    }
  }

  /** Runs the next record if it is a plain call, which has no result to look at, and says whether it did. */
  stepIfPlain(): boolean {
    const isPlain = this.next !== this.capture.tape.snapshotLength && this.#runIfPlain(this.next);
    if (isPlain) this.next++;
    return isPlain;
  }

  /** Runs the next record, and gives it if it is this context's. `getError` is left to the caller. */
  step(): TapeRecord | undefined {
    const { tape } = this.capture;
    const position = this.next++;
    if (position === tape.snapshotLength) this.#leaveSnapshot();
    if (tape.contextAt(position) !== this.contextId) return undefined;
    const record = tape.recordAt(position);
    this.#running = position;
    if (record.fn.coreName === '@create') this.#create(record.args as [number, number], position);
    else if (record.fn.coreName !== 'getError' && this.executor) this.run(this.executor, record, position);
    return record;
  }

  /** Says that an experiment has changed the context's state, and these objects, so the next seek starts over. */
  disturb(...objects: number[]): void {
    this.#disturbed = new Set([...(this.#disturbed ?? []), ...objects]);
  }

  /** Says that an experiment has made the next draw in a way of its own. The next seek undoes it, as any step back does. */
  replacedNextDraw(): void {
    this.next++;
    this.#mustStepBack = true;
  }

  /** Null while the capture's context does not exist. */
  picture(): Picture | null {
    if (!this.executor || this.executor.lost) return null;
    const picture = readPicture(this.executor.context);
    throwIfLost(this.executor.context.gl);
    return { ...picture, ...canvasColorSpace(this.capture, this.contextId, this.next) };
  }

  release(): void {
    this.executor?.context.release();
    this.executor = undefined;
    this.next = 0;
  }

  /** What the snapshot did for good is where a rewind returns to. */
  #leaveSnapshot(): void {
    if (!this.executor || this.#hasLeftSnapshot) return;
    Object.assign(this.executor, { changedForGood: false, enabledExtension: false });
    this.#hasLeftSnapshot = true;
  }

  #runIfPlain(position: number): boolean {
    if (this.isEdited || !this.executor || this.executor.lost) return false;
    return this.capture.tape.contextAt(position) === this.contextId && !!this.#quickCalls?.run(position);
  }

  #isLostHere(): boolean {
    return !!this.executor?.context.gl.isContextLost();
  }

  #create([width, height]: [number, number], position: number): void {
    const entry = this.capture.manifest.contexts[this.contextId];
    this.executor?.context.release();
    const shortfall = Lacks.of(this.capture).shortfallOf(this.contextId);
    this.executor = new Executor(new this.#Context(entry, width, height), shortfall, (message) =>
      this.#noteObstacle(message),
    );
    this.#quickCalls = new QuickCalls(this.executor, this.capture.tape);
    this.#hasLeftSnapshot = position >= this.capture.tape.snapshotLength;
    this.#creation = { position, size: [width, height] };
    const { drawingBufferWidth, drawingBufferHeight } = this.executor.context.gl;
    if (drawingBufferWidth < width || drawingBufferHeight < height) {
      this.#noteObstacle(
        `The page's canvas was ${width}×${height}, and this machine's can be only ${drawingBufferWidth}×${drawingBufferHeight}.`,
        true,
      );
    }
    if (entry.attributes.antialias && !this.executor.context.gl.getContextAttributes()?.antialias) {
      this.#noteObstacle("The page's canvas was antialiased, and this browser's is not.", true);
    }
  }

  #noteObstacle(message: string, isApproximate = false): void {
    const { capture } = this;
    this.obstacles.add(message);
    // What an edit or another API stands in the way of is not the machine's lack.
    const isFaithful =
      !this.isEdited && this.executor?.context.entry.api === capture.manifest.contexts[this.contextId].api;
    if (isFaithful) Lacks.of(capture).add(this.#running, message, isApproximate);
  }

  /**
   * Goes back to the end of the snapshot, or to just after the page made the context, or to the start where only a new
   * context will do. Gives the objects of the page's calls that it has kept.
   */
  #rewind(end: number, seekPlan?: SeekPlan): ReadonlyMap<number, GlObject> | undefined {
    const { executor, capture } = this;
    const [creation, disturbed] = [this.#creation, this.#disturbed];
    this.#disturbed = undefined;
    this.#mustStepBack = false;
    const extensionsMatter = executor?.enabledExtension && !seekPlan?.indifferentToExtensions.has(this.contextId);
    const isSpoiled = (this.#hasLeftSnapshot && (executor?.changedForGood || extensionsMatter)) || this.#isLostHere();
    if (!executor || !creation || isSpoiled) this.release();
    else if (creation.position < capture.tape.snapshotLength) {
      const isMoot = (id: number): boolean =>
        !!seekPlan && !disturbed && !seekPlan.reshaped.has(id) && seekPlan.isOverwritten(id, end);
      this.#undoCalls(executor, creation.size, disturbed ?? [], isMoot);
    } else if (!seekPlan || disturbed || end <= creation.position) this.release();
    else {
      const kept = seekPlan.settled.before(end, (id) => seekPlan.isOverwritten(id, end));
      this.#startOver(executor, creation.size, kept);
      this.next = creation.position + 1;
      return kept;
    }
    return undefined;
  }

  #undoCalls(
    executor: Executor,
    size: [number, number],
    disturbed: Iterable<number>,
    isMoot: (id: number) => boolean,
  ): void {
    const { capture } = this;
    const { tape } = capture;
    this.#sections ??= new SnapshotSections(capture, this.contextId);
    const sections = this.#sections.undoing(capture.callAt(this.next - 1), disturbed, isMoot);
    const remade = new Set(sections.flatMap(({ makes }) => makes));
    resetContext(executor, size, (id) => !!this.#sections?.isMadeBySnapshot(id) && !remade.has(id));
    this.next = tape.snapshotLength;
    for (const { positions } of sections) {
      for (const position of positions) {
        this.#running = position;
        if (!this.#runIfPlain(position)) this.run(executor, tape.recordAt(position), position);
      }
    }
  }

  #startOver(executor: Executor, size: [number, number], kept: ReadonlyMap<number, GlObject>): void {
    const { context } = executor;
    resetContext(executor, size, (id) => kept.has(id));
    for (const object of kept.values()) {
      const [program, report] = [
        executor.handleOf(object.id),
        object.kind === 'program' ? object.link?.report : undefined,
      ];
      if (program && report?.linked) zeroUniforms(context, program, report);
    }
    context.gl.useProgram(null);
  }
}
