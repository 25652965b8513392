import type { EventName, PaintKind } from '../../core/api/functions.ts';
import type { ObjectKind } from '../../core/api/table/kinds.ts';
import { type Argument, emit, emitJson } from '../../core/format/emit.ts';
import type { CaptureParts } from '../../core/format/pack.ts';
import { PayloadPool, StringPool } from '../../core/format/pools.ts';
import { StreamWriter } from '../../core/format/stream-writer.ts';
import { Naming } from '../naming/naming.ts';
import { CanvasWatch } from '../presentation/canvas-watch.ts';
import { afterTask, microtask, renderingStamp, whenQuiet } from '../presentation/scheduling.ts';
import type { ContentCache } from '../snapshot/content-cache.ts';
import { Prologue } from '../snapshot/prologue.ts';
import { snapshotContext } from '../snapshot/snapshot.ts';
import { LiveContext } from '../tracking/live-context.ts';
import { reportEndedLinks } from '../tracking/pending-links.ts';
import { trackedOf } from '../tracking/stamps.ts';
import { type Tracked, track } from '../tracking/tracked.ts';
import { active, guarded } from './active.ts';
import { describeRecording } from './description.ts';
import type { Flight } from './flight.ts';
import { Frames } from './frames.ts';
import { limitReached } from './room.ts';
import type { Segment } from './segment.ts';
import { callerStack } from './stacks.ts';

export interface RecordingOptions {
  stacks: boolean;
  /** The snapshot gets a texture or a program only once the page uses it. */
  usedOnly: boolean;
  /** It ends before the first call after it holds this much. A flight recorder keeps a budget of its own. */
  megabytes: number;
  includes(context: LiveContext): boolean;
  /** Runs within each task in which the page made calls, once they have stopped. */
  onSettled(): void;
  /** Runs after each task in which the page made calls. */
  onTaskEnd(): void;
  /** Runs when a context that has drawn to its canvas is lost. */
  onLoss(context: LiveContext): void;
  /** Runs at a fault, after which the recording must be finished. */
  onFailure(): void;
}

/** One run of the recorder: the page's calls, and a snapshot of what came before them. */
export class Recording {
  #strings = new StringPool();
  #payloads = new PayloadPool();
  stream = new StreamWriter(this.#strings, this.#payloads);
  readonly frames = new Frames();
  calls = 0;
  /** A context whose next call needs no `enter`. */
  ready: LiveContext | null = null;
  /** That of the context that the stream is at. */
  canvas: CanvasWatch | undefined = undefined;
  /** By context id. */
  watches: CanvasWatch[] = [];
  begun = false;
  /** Present when there will be another snapshot. It must hear of each call that changes an object's contents. */
  contents: ContentCache | undefined = undefined;
  /** Present while only the last seconds are kept. */
  flight: Flight | undefined = undefined;
  readonly stacks: boolean;
  readonly naming = new Naming((context, json) => {
    const watch = this.#recorded.get(context);
    if (!watch) return;
    this.#switchTo(watch);
    emitJson(this.stream, '@undrawn', json);
  });

  readonly #options: RecordingOptions;
  #prologue = new Prologue(new StreamWriter(this.#strings, this.#payloads));
  readonly #recorded = new Map<LiveContext, CanvasWatch>();
  /** The task in which the page is making calls. */
  #task: { stamp: unknown } | null = null;
  #settling = false;
  #isClockRunning = false;

  constructor(options: RecordingOptions) {
    this.#options = options;
    this.stacks = options.stacks;
    this.#payloads.onGrowth = () => {
      if (this.#limitReached()) this.ready = null;
    };
  }

  /** Snapshots the contexts that exist. It runs at the first call if nothing asked for it before. */
  begin(except?: LiveContext): void {
    if (this.begun) return;
    this.begun = true;
    for (const context of LiveContext.all()) {
      if (context === except || context.gl.isContextLost() || !this.#options.includes(context)) continue;
      this.frames.timer.clock.leaveOut(() =>
        snapshotContext(this.#prologue, this.#add(context), this.#options.usedOnly),
      );
    }
    this.#watchTask();
  }

  /** Writes what has happened to the canvases since the last call, so that the stream agrees with a snapshot. */
  catchUp(): void {
    for (const watch of this.#recorded.values()) {
      watch.checkEmptied();
      watch.checkReset();
      this.contextLost(watch.context);
    }
  }

  /** Goes on in new streams, which begin with a snapshot. Calls and contexts are counted anew. */
  continueOn({ calls, prologue, watches }: Segment): void {
    ({ stream: this.stream, strings: this.#strings, payloads: this.#payloads } = calls);
    this.#prologue = prologue;
    this.contents = prologue.contents;
    this.watches = watches;
    this.calls = 0;
    this.naming.restart();
    this.canvas = undefined;
    this.ready = null;
    for (const watch of this.#recorded.values()) prologue.contextIds.set(watch, watches.push(watch) - 1);
    for (const watch of watches) {
      snapshotContext(prologue, watch);
      watch.restart();
    }
    this.begin();
  }

  /** Prepares for a call, and says whether it is to be recorded. */
  enter(context: LiveContext): boolean {
    let watch: CanvasWatch | undefined;
    guarded(context, () => {
      if (this.#task && !this.#settling && this.#task.stamp !== renderingStamp()) this.#endTask();
      if (active.recording !== this || !this.#options.includes(context)) return;
      this.begin();
      this.flight?.beforeCall();
      if (this.#limitReached()) this.#payloads.merge();
      const limit = this.#limitReached();
      if (limit) return this.fail(`The recording ended early, after ${this.calls} calls: it had reached ${limit}.`);
      watch = this.#recorded.get(context);
      if (!watch) return;
      this.#watchTask();
      watch.checkEmptied();
      this.#switchTo(watch);
      this.#startClock();
      this.frames.timer.beforeCalls();
      this.ready = context;
    });
    return watch !== undefined && active.recording === this;
  }

  /** The hook's writer must call this directly: the page's frames are found by counting. */
  writeStack(): void {
    emit(this.stream, '@stack', [callerStack()]);
  }

  painted(context: LiveContext, onCanvas: boolean, kind: PaintKind): void {
    this.frames.timer.painted();
    const subject = this.naming.painted(context, kind);
    if (subject) emitJson(this.stream, '@subject', subject);
    if (this.canvas) this.contents?.painted(this.canvas.context.state);
    if (onCanvas && this.canvas) this.canvas.painted = true;
    const isShown = onCanvas || !!this.canvas?.paintedFramebuffer();
    if (isShown || !this.frames.painted) this.frames.painted = isShown ? 'canvas' : 'offscreen';
  }

  /** The id of an object argument. One that the streams don't make yet is added to the snapshot. */
  idOf(tracked: Tracked | null): number {
    if (!tracked) return 0;
    if (tracked.epoch !== this.#prologue.epoch) this.#introduce(tracked);
    return tracked.id;
  }

  get leavesUnusedOut(): boolean {
    return this.#prologue.unused.size > 0;
  }

  /** Runs before a call that may change its objects, so that the snapshot has them as they were. */
  includeAll(args: unknown[]): void {
    for (const arg of args) if (typeof arg === 'object' && arg !== null) this.idOf(trackedOf(arg) ?? null);
  }

  idOfNew(handle: object | null, kind: ObjectKind): number {
    return handle ? this.#prologue.include(track(handle, kind)) : 0;
  }

  /** `cleared` is the mask of a `clear`. */
  beforeFramebufferUse(cleared: unknown): void {
    const watch = this.canvas;
    if (watch) guarded(watch.context, () => watch.beforeUse(cleared));
  }

  /** The page has bound a framebuffer that the browser made. */
  layerFound(context: LiveContext, layer: Tracked): void {
    const watch = this.#recorded.get(context);
    if (watch) this.#ownCall(watch, 'createFramebuffer', [], this.#prologue.include(layer));
  }

  canvasOf(context: LiveContext): CanvasWatch | undefined {
    return this.#recorded.get(context);
  }

  contextCreated(context: LiveContext): void {
    if (!this.#options.includes(context)) return;
    this.begin(context);
    const watch = this.#add(context);
    this.#event(watch, '@create', watch.width, watch.height);
  }

  contextLost(context: LiveContext): void {
    const watch = this.#recorded.get(context);
    if (!watch || !context.gl.isContextLost()) return;
    if (context.hasPaintedCanvas)
      this.note(context, 'The context was lost during the capture, and its calls from then on are left out.');
    this.#event(watch, '@lost');
    this.#recorded.delete(context);
    watch.close();
    this.ready = null;
    if (context.hasPaintedCanvas) this.#options.onLoss(context);
  }

  group(event: '@pushGroup' | '@popGroup', ...name: string[]): void {
    emit(this.stream, event, name);
    this.flight?.group(...name);
  }

  note(context: LiveContext | undefined, message: string): void {
    const watch = context && this.#recorded.get(context);
    if (watch || !context) this.#prologue.note(message, watch);
  }

  fail(message: string): void {
    this.note(undefined, message);
    this.#options.onFailure();
  }

  /** Notes what each canvas that has been drawn to is about to show. */
  takePictures(): void {
    for (const watch of this.#recorded.values()) {
      watch.takePicture();
      if (watch.isUnchecked && this.flight?.isSlow(this.frames.timer.soFar()[1] ?? 0)) watch.checkLastPicture();
    }
    this.ready = null;
  }

  /** Stops at once, and gives what the file is made from. */
  finish(): CaptureParts {
    if (active.recording === this) active.recording = null;
    for (const watch of this.#recorded.values()) {
      guarded(watch.context, () => watch.checkLastPicture());
      watch.close();
    }
    this.#recorded.clear();
    this.flight?.close();
    this.naming.end();
    const parts = this.soFar(true);
    this.frames.end(this.calls);
    return parts;
  }

  /** What has been recorded. Each picture's checksum is in the stream, so a replay can be checked without them. */
  soFar(withPictures = false): CaptureParts {
    return {
      description: describeRecording(this, this.#prologue, withPictures ? this.#payloads : undefined),
      snapshot: this.#prologue.stream,
      calls: this.stream,
      strings: this.#strings,
      payloads: this.#payloads,
    };
  }

  #limitReached(): string | undefined {
    if (this.flight) return undefined;
    const { bytes, streamBytes } = this.#payloads;
    const usage = {
      bytes: bytes + streamBytes,
      streamBytes,
      calls: this.calls,
      objects: this.#prologue.included.length,
    };
    return limitReached(usage, this.#options.megabytes);
  }

  #introduce(tracked: Tracked): void {
    const { clock } = this.frames.timer;
    clock.leaveOut(() => (this.flight ?? this.#prologue).introduce(tracked, this.canvas as CanvasWatch));
    tracked.epoch = this.#prologue.epoch;
  }

  #add(context: LiveContext): CanvasWatch {
    const { timer } = this.frames;
    const watch: CanvasWatch = new CanvasWatch(context, {
      emit: (event, ...args) => this.#event(watch, event, ...args),
      call: (name, args, result) => this.#ownCall(watch, name, args, result),
      waitForGpu: (read) => timer.waitForGpu(read),
      leaveOut: (work) => timer.clock.leaveOut(work),
      maySkipPictures: !!this.flight,
    });
    this.#recorded.set(context, watch);
    this.#prologue.contextIds.set(watch, this.watches.push(watch) - 1);
    this.naming.contextAdded();
    return watch;
  }

  #startClock(): void {
    if (!this.#isClockRunning) this.frames.timer.clock.run(() => active.recording === this);
    this.#isClockRunning = true;
  }

  #switchTo(watch: CanvasWatch): void {
    if (this.canvas === watch) return;
    this.canvas = watch;
    this.ready = null;
    emit(this.stream, '@context', [this.watches.indexOf(watch)]);
  }

  #event(watch: CanvasWatch, event: EventName, ...args: Argument[]): void {
    this.#switchTo(watch);
    emit(this.stream, event, args);
  }

  #ownCall(watch: CanvasWatch, name: string, args: Argument[], result?: number): void {
    this.#switchTo(watch);
    emit(this.stream, name, args, result);
    this.calls++;
  }

  /** Arranges to look at the canvases before the browser shows them, and again when the task has ended. */
  #watchTask(): void {
    if (!this.#settling) {
      this.#settling = true;
      whenQuiet(
        () => this.calls,
        () => this.#whileRunning(() => this.#settle()),
      );
    }
    if (this.#task) return;
    const task = { stamp: renderingStamp() };
    this.#task = task;
    // Posting a task can take as long as a thousand calls, so it waits until the page has submitted its frame.
    microtask(() => afterTask(() => this.#task === task && this.#whileRunning(() => this.#endTask())));
  }

  #whileRunning(work: () => void): void {
    if (active.recording === this) guarded(undefined, work);
  }

  #settle(): void {
    this.#settling = false;
    this.takePictures();
    this.#options.onSettled();
  }

  #endTask(): void {
    this.#task = null;
    reportEndedLinks();
    this.#options.onTaskEnd();
    if (active.recording !== this) return;
    for (const watch of this.#recorded.values()) watch.taskEnded();
    this.#payloads.merge();
    // A flight recorder's budget has no room for memory that waits to be used.
    if (!this.flight) this.stream.prepare();
  }
}
