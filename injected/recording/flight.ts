import { type FlightSettings, keyTest } from '../../control/flight.ts';
import type { CaptureProgress } from '../../control/recorder-control.ts';
import { FLIGHT_NOTE, SLOW_FRAME_REASON } from '../../core/format/flight-note.ts';
import type { CaptureParts } from '../../core/format/pack.ts';
import type { CanvasWatch } from '../presentation/canvas-watch.ts';
import type { FrameClock } from '../presentation/frame-clock.ts';
import { now } from '../presentation/scheduling.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import type { Tracked } from '../tracking/tracked.ts';
import { active } from './active.ts';
import { joinSegments } from './join-segments.ts';
import type { Recording } from './recording.ts';
import { Segment } from './segment.ts';

const MEGABYTE = 1 << 20;
/** A page that never closes its groups must not fill the memory with them. */
const MOST_GROUPS = 64;
/** One frame that passes the budget is dropped. This many in a row mean that none will fit. */
const MOST_OVERFLOWS = 3;
const FEWER_CHECKS =
  'To keep the armed page fast, only some frames of its large canvas were read back to check the replay. `gltape frames` and the timeline say which.';

/**
 * Keeps the last seconds of a recording. The call stream never stops: it is cut into segments, each with a snapshot of
 * its start, and the oldest segment is dropped when those after it are long enough or the budget needs the room.
 */
export class Flight {
  readonly #recording: Recording;
  readonly #settings: FlightSettings;
  readonly #finish: (reason: string) => void;
  readonly #onKey: (event: KeyboardEvent) => void;
  readonly #segments: Segment[] = [];
  readonly #groups: string[] = [];
  readonly #clock: FrameClock;
  #endedAt = 0;
  #isSnapshotDue = false;
  #hasDropped = false;
  #overflows = 0;
  /** The context that was slow or lost. */
  #cause: CanvasWatch | undefined;
  /** Why there is nothing to save. */
  #failure: unknown;

  constructor(recording: Recording, settings: FlightSettings, finish: (reason: string) => void) {
    const { key } = settings;
    const isKey = key ? keyTest(key) : undefined;
    this.#recording = recording;
    this.#clock = recording.frames.timer.clock;
    this.#settings = settings;
    this.#finish = finish;
    this.#onKey = (event) => isKey?.(event) && finish(`${key} was pressed`);
  }

  get progress(): Extract<CaptureProgress, { phase: 'recording' }> {
    const { frames, calls } = this.#recording;
    return {
      phase: 'recording',
      frames: this.#sum((segment) => segment.frameEnds.length) + frames.ends.length,
      calls: this.#sum((segment) => segment.callCount) + calls,
      held: { seconds: this.#seconds, bytes: this.#bytes },
    };
  }

  get #seconds(): number {
    return Math.max(this.#endedAt - this.#segments[0].startedAt, 0) / 1000;
  }

  /** With each canvas's last picture. */
  get #bytes(): number {
    let bytes = this.#sum((segment) => segment.bytes);
    for (const { width, height } of new Set(this.#segments.flatMap((segment) => segment.watches)))
      bytes += width * height * 4;
    return bytes;
  }

  start(): void {
    globalThis.addEventListener('keydown', this.#onKey, true);
    this.#snapshot();
  }

  /** A snapshot waits for the next call: by then the browser has mostly emptied the canvas, and a frame will follow. */
  beforeCall(): void {
    if (!this.#isSnapshotDue) return;
    this.#isSnapshotDue = false;
    this.#clock.leaveOut(() => this.#recording.catchUp());
    if (active.recording !== this.#recording) return;
    this.#endSegment();
    this.#snapshot();
  }

  introduce(tracked: Tracked, watch: CanvasWatch): void {
    for (const segment of this.#segments) segment.introduce(tracked, watch);
  }

  /** Without a name, a group ends. */
  group(name?: string): void {
    if (name === undefined) this.#groups.pop();
    else if (this.#groups.push(name) > MOST_GROUPS) this.#groups.shift();
  }

  frameEnded(): void {
    const { canvas, frames } = this.#recording;
    // This waits for the GPU, whose time belongs to this frame.
    this.#recording.takePictures();
    // The first frame has none, since it would include the page's loading.
    const time = frames.times.at(-1)?.[1] ?? 0;
    this.trim(true);
    if (this.isSlow(time)) this.#trigger(`${SLOW_FRAME_REASON} ${Math.ceil(time)} ms`, canvas);
  }

  isSlow(ms: number): boolean {
    return ms > (this.#settings.slowFrameMs ?? Infinity);
  }

  contextLost(context: LiveContext): void {
    const watch = this.#recording.watches.find((each) => each.context === context);
    if (this.#settings.onContextLoss) this.#trigger('a context was lost', watch);
  }

  /** Drops what is no longer needed, and decides whether the next call starts a new segment. */
  trim(atFrameEnd: boolean): void {
    this.#clock.leaveOut(() => {
      const { seconds, megabytes } = this.#settings;
      const segment = this.#segments.at(-1) as Segment;
      this.#endedAt = now();
      segment.update();
      const oldest = this.#endedAt - seconds * 1000;
      const isFull = !this.#makeRoom(oldest);
      // The next snapshot shares with this one what no call has changed.
      const changed = segment.snapshotBytes - (segment.prologue.contents?.bytes ?? 0);
      const pictures = this.#bytes - this.#sum((each) => each.bytes);
      const room = megabytes * MEGABYTE - pictures - segment.snapshotBytes - changed;
      const share = (segment.bytes - segment.snapshotBytes) / room;
      const isLong = atFrameEnd ? segment.startedAt <= oldest || share > 1 / 2 : share > 3 / 4;
      // Where two snapshots would leave hardly any room for calls, one segment gets the whole budget.
      if (this.#isSnapshotDue || !(isFull || (isLong && room > changed / 4))) return;
      this.#isSnapshotDue = true;
      this.#recording.ready = null;
      this.#overflows = isFull && this.#recording.frames.ends.length <= 1 ? this.#overflows + 1 : 0;
      if (this.#overflows >= MOST_OVERFLOWS) this.#refuse('A snapshot of the page and one frame take');
    });
  }

  close(): void {
    globalThis.removeEventListener('keydown', this.#onKey, true);
  }

  /** Gives the window, once the recording has finished. */
  save(reason: string): CaptureParts {
    if (this.#failure) throw this.#failure;
    const { seconds, megabytes } = this.#settings;
    const { calls } = this.progress;
    if (calls === 0)
      throw new Error('The page made no WebGL call while gltape was armed, so there is nothing to save.');
    this.#endSegment();
    const { prologue } = this.#segments[0];
    const kept = this.#seconds;
    const hasSkipped = this.#segments.some(({ watches }) => watches.some((watch) => watch.hasSkipped));
    const parts = joinSegments(this.#segments.splice(0), this.#recording.naming);
    const cut =
      this.#hasDropped && kept < seconds
        ? ` The budget of ${megabytes} MB cut it short of the ${seconds} s that were asked for.`
        : '';
    parts.description.notes.unshift({
      context: this.#cause && prologue.contextIds.get(this.#cause),
      message: `${FLIGHT_NOTE} the last ${Math.floor(kept * 100) / 100} s, because ${reason}.${cut}`,
    });
    if (hasSkipped) parts.description.notes.push({ message: FEWER_CHECKS });
    return parts;
  }

  #sum(measure: (segment: Segment) => number): number {
    return this.#segments.reduce((sum, segment) => sum + measure(segment), 0);
  }

  #trigger(reason: string, cause: CanvasWatch | undefined): void {
    this.#cause = cause;
    this.#finish(reason);
  }

  /** Drops segments that are not needed to reach back to `oldest`, or do not fit. Says whether the rest fits. */
  #makeRoom(oldest = -Infinity): boolean {
    const segments = this.#segments;
    const fits = (): boolean => this.#bytes <= this.#settings.megabytes * MEGABYTE;
    while (segments.length > 1 && (segments[1].startedAt <= oldest || !fits())) {
      segments.shift();
      this.#hasDropped = true;
    }
    return fits();
  }

  #refuse(subject: string): never {
    this.#failure = new RangeError(
      `${subject} more than the flight recorder's budget of ${this.#settings.megabytes} MB. Raise the megabytes.`,
    );
    throw this.#failure;
  }

  #endSegment(): void {
    const { frames, calls } = this.#recording;
    const segment = this.#segments.at(-1) as Segment;
    segment.update();
    segment.callCount = calls;
    segment.frameEnds = frames.ends.splice(0);
    segment.frameTimes = frames.times.splice(0);
  }

  #snapshot(): void {
    const mustFit = (): unknown =>
      this.#makeRoom() || this.#refuse("One snapshot of the page's buffers, textures and canvases takes");
    const segment = new Segment(this.#segments, this.#groups, mustFit);
    this.#segments.push(segment);
    try {
      this.#clock.leaveOut(() => {
        this.#recording.continueOn(segment);
        segment.update();
        mustFit();
      });
    } catch (error) {
      // An earlier segment can still be saved, since a capture needs only its first snapshot.
      if (this.#segments[0] === segment) this.#failure = error;
      throw error;
    }
    segment.prologue.contents?.seal();
    segment.snapshotBytes = segment.bytes;
    segment.snapshotNotes = segment.prologue.notes.size;
    segment.startedAt = now();
  }
}
