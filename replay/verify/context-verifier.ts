import { countDiffering, whereFar } from '../../analysis/diff/closeness.ts';
import { argument, argumentsOf } from '../../core/api/arguments.ts';
import { enumName } from '../../core/api/enum-names.ts';
import { keepsOneError } from '../../core/api/error-flags.ts';
import * as GL from '../../core/api/gl.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import { equalBytes, hashBytes } from '../../core/format/hash.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import { grouped } from '../../core/text/numbers.ts';
import { readLayer } from '../../gl/images/layer.ts';
import type { Mismatch } from '../playback/mismatch.ts';
import { pagePicture } from '../playback/page-picture.ts';
import { Player } from '../playback/player.ts';
import { Lacks } from '../portability/lacks.ts';
import { isReadbackClose } from './readbacks.ts';
import type { Verification } from './verification.ts';

/** `getError` waits for the GPU process, so it runs once for this many records, and then within those that failed. */
const BATCH = 256;

export interface Comparisons extends Omit<Verification, 'verdict' | 'close' | 'message' | 'obstacles'> {
  /** The contexts whose last picture is close, and not exact. */
  slightlyOff: Set<number>;
}
type Extent = Pick<Mismatch, 'differingPixels' | 'farPixels' | 'close'>;
type Batch = { from: number; to: number };

const errorName = (error: number): string => enumName(error, 'error');

/** Replays one context, compares it with all that the page saw, and finds each call's error. */
export class ContextVerifier {
  readonly #player: Player;
  readonly #comparisons: Comparisons;
  /** GL's error flags, as the page would have found them. */
  readonly #flags = new Set<number>();
  readonly #failedBatches: Batch[] = [];
  #batchStart = 0;
  /** The page's last picture, once it has been needed. */
  #last: { picture: Picture | null; hash?: string } | undefined;

  constructor(capture: Capture, context: number, comparisons: Comparisons) {
    this.#player = new Player(capture, context);
    this.#comparisons = comparisons;
  }

  /** How far on the tape it has come. */
  get compared(): number {
    return Math.max(this.#batchStart, this.#player.next);
  }

  /** Yields often, so that the caller can pause. */
  *run(): Generator<void> {
    const player = this.#player;
    try {
      yield* this.#compare();
      yield* this.#placeErrors();
    } finally {
      player.release();
    }
  }

  *#compare(): Generator<void> {
    const player = this.#player;
    const { tape } = player.capture;
    for (let own = 0; player.next < tape.length; ) {
      if (tape.contextAt(player.next) === player.contextId) own++;
      const record = player.stepIfPlain() ? undefined : player.step();
      if (record && player.executor && !player.executor.lost) this.#check(record);
      if (own === BATCH || player.next === tape.snapshotLength) {
        this.#endBatch();
        own = 0;
      }
      if (player.next % BATCH === 0) yield;
    }
    this.#endBatch();
    this.#comparisons.renderer ||= player.executor?.context.renderer() ?? '';
  }

  #endBatch(): void {
    const player = this.#player;
    const batch = { from: this.#batchStart, to: player.next };
    this.#batchStart = player.next;
    const errors = player.executor?.context.drainErrors() ?? [];
    if (errors.includes(GL.CONTEXT_LOST_WEBGL)) player.picture();
    if (errors.length === 0) return;
    if (batch.from < player.capture.tape.snapshotLength) {
      const lacks = Lacks.of(player.capture);
      const isExplained = lacks
        .list()
        .some(
          ({ context, call, isApproximate }) => context === player.contextId && call === SNAPSHOT && !isApproximate,
        );
      const names = errors.map(errorName).join(' and ');
      if (!isExplained) lacks.add(player.next - 1, `Rebuilding what existed before the capture raised ${names}.`);
      return;
    }
    for (const error of errors) this.#flags.add(error);
    const { capture } = player;
    const calls = [...Array(batch.to - batch.from).keys()]
      .map((n) => batch.from + n)
      .filter(
        (at) => capture.tape.functionAt(at).category !== 'event' && capture.tape.functionAt(at).name !== 'getError',
      );
    // A page that asks after each call needs no second pass.
    if (calls.length === 1)
      this.#comparisons.errors.push({ call: capture.callAt(calls[0]), error: errorName(errors[0]) });
    else this.#failedBatches.push(batch);
  }

  #check(record: TapeRecord): void {
    const { fn, args, result } = record;
    if (fn.coreName === '@pendingError') this.#flags.add(argument({ fn, args }, 'error'));
    else if (fn.coreName === '@picture') this.#comparePicture(argument<string>({ fn, args }, 'hash'));
    else if (fn.coreName === '@layerPicture') this.#compareLayer(record);
    else if (fn.coreName === 'getError') this.#compareError(result as number);
    else if (fn.category === 'read') {
      const seen = args[fn.params.findIndex((param) => 'written' in param)] as Data | null | undefined;
      if (seen) this.#compareReadback(record, seen);
    }
  }

  #comparePicture(hash: string): void {
    const player = this.#player;
    const picture = player.picture();
    this.#comparisons.compared.pictures++;
    if (!picture || hashBytes(picture.pixels) === hash) return;
    const last = this.#pagePictureWith(hash);
    const differs = (call: number): string => `The picture after call ${call} differs from the page's`;
    if (!last) {
      this.#differs('picture', (call) => `${differs(call)}.`, {});
      return;
    }
    const [replayed, shown] = [picture, last].map(({ width, height, pixels }) => ({ width, height, values: pixels }));
    const [counts, far] = [countDiffering(replayed, shown), whereFar(replayed, shown)];
    if (!far) this.#comparisons.slightlyOff.add(player.contextId);
    const extent = `${grouped(counts.differingPixels)} of ${grouped(last.width * last.height)} pixels`;
    const place = far ? `, and visibly near ${far.x}, ${far.y}` : '';
    this.#differs('picture', (call) => `${differs(call)} in ${extent}${place}.`, { ...counts, close: !far });
  }

  #compareLayer(record: TapeRecord): void {
    const { executor } = this.#player;
    const { framebuffer, width, height } = argumentsOf(record);
    const handle = executor?.handleOf(framebuffer);
    if (!executor || !handle || Math.max(width, height) > executor.context.gl.getParameter(GL.MAX_RENDERBUFFER_SIZE))
      return;
    this.#endBatch();
    this.#comparisons.compared.pictures++;
    const pixels = readLayer(executor.context, handle, { x: 0, y: 0, width, height });
    if (pixels && hashBytes(pixels) === argument<string>(record, 'hash')) return;
    this.#differs('picture', (call) => `The layer's picture after call ${call} differs from the page's.`, {});
  }

  /** The capture holds only a canvas's last picture whole. */
  #pagePictureWith(hash: string): Picture | null {
    if (!this.#last) {
      const picture = pagePicture(this.#player.capture, this.#player.contextId, true);
      this.#last = { picture, hash: picture ? hashBytes(picture.pixels) : undefined };
    }
    return this.#last.hash === hash ? this.#last.picture : null;
  }

  #compareReadback(record: TapeRecord, seen: Data): void {
    const bytes = this.#player.executor?.readBack;
    this.#comparisons.compared.readbacks++;
    if (bytes && equalBytes(bytes, seen.bytes)) return;
    const close = bytes?.length === seen.byteLength && isReadbackClose(record, seen, bytes);
    this.#differs('readback', (call) => `${record.fn.name} at call ${call} gives other bytes than the page got.`, {
      close,
    });
  }

  #compareError(seen: number): void {
    if (seen === GL.CONTEXT_LOST_WEBGL) return;
    this.#endBatch();
    this.#comparisons.compared.errors++;
    // With several flags set, GL may give any of them.
    const [first = GL.NO_ERROR] = this.#flags;
    const isMatch = this.#flags.delete(seen) || seen === first;
    if (keepsOneError(this.#player.capture.manifest.page.userAgent)) this.#flags.clear();
    if (isMatch) return;
    this.#flags.delete(first);
    this.#differs(
      'error',
      (call) => `getError at call ${call} gives ${errorName(first)}, and the page got ${errorName(seen)}.`,
      { close: false },
    );
  }

  #differs(kind: Mismatch['kind'], describe: (call: number) => string, extent: Extent): void {
    const { capture, contextId, next } = this.#player;
    const call = Math.max(capture.callAt(next - 1), SNAPSHOT);
    this.#comparisons.mismatches.push({ kind, context: contextId, call, ...extent, message: describe(call) });
  }

  *#placeErrors(): Generator<void> {
    const player = this.#player;
    for (const { from, to } of this.#failedBatches) {
      player.seekPosition(from).executor?.context.drainErrors();
      while (player.next < to) {
        const record = player.step();
        const [error] = (record && player.executor?.context.drainErrors()) ?? [];
        if (error && record?.fn.category !== 'event') {
          this.#comparisons.errors.push({ call: player.capture.callAt(player.next - 1), error: errorName(error) });
        }
      }
      yield;
    }
  }
}
