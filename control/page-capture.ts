import { openCapture } from '../core/format/container/open.ts';
import { mergeInSteps } from '../core/format/merge.ts';
import { type PackProgress, packCapture } from '../core/format/pack.ts';
import { runInSlices } from '../core/steps/slices.ts';
import type { PolledFrame } from './frame-poller.ts';
import { checkPiece } from './message-schemas.ts';
import { RealmCapture } from './realm-capture.ts';
import { type CaptureOrder, PLACE_KINDS, type Place } from './realm-messages.ts';
import type { CaptureProgress } from './recorder-control.ts';

/** Once one realm has given its frames, how long the others get to start drawing. */
const GRACE_MS = 1500;
/** And for how long new ones may join, since a page may start workers without end. */
const ADMISSION_MS = 10_000;
/** And how long one may be too busy to answer: a frame can take that long in software. */
const BUSY_MS = 30_000;
/** Each poll costs the page a little, and an armed recorder needs one only to pass on that it has saved. */
export const ARMED_POLL_MS = 200;

export interface PageCaptureOptions<Key> {
  fromLoad: boolean;
  /** How long a realm that is under way gets for its next frame, once another has given all of its own. */
  frameMs: number;
  /** Fetches the `file` of a report. */
  download(key: Key, file: unknown): Promise<Uint8Array<ArrayBuffer>>;
}

/** Follows one order through every document and worker of a page, and makes one file of what they record. */
export class PageCapture<Key> {
  /** For how long nothing has been drawn, not counting the time in which the page was busy. */
  stillMs = 0;
  /** For how long the realms that matter have not answered. */
  busyMs = 0;
  readonly #order: CaptureOrder;
  readonly #options: PageCaptureOptions<Key>;
  readonly #byRealm = new Map<string, RealmCapture<Key>>();
  readonly #pagesByRealm = new Map<string, Place>();
  #updatedAt = Date.now();
  #filledMs = 0;
  #progressMade = 0;
  #hasNavigated = false;
  #lostWindow?: string;

  constructor(order: CaptureOrder, options: PageCaptureOptions<Key>) {
    this.#order = order;
    this.#options = options;
  }

  get #all(): RealmCapture<Key>[] {
    return [...this.#byRealm.values()];
  }

  /** How many frames the realm that is furthest has drawn. */
  get frames(): number {
    return Math.max(0, ...this.#all.map(({ frames }) => frames));
  }

  /** Some realm has taken the order. */
  get hasStarted(): boolean {
    return this.#byRealm.size > 0;
  }

  get hasContext(): boolean {
    return this.#all.some(({ use }) => use !== 'none');
  }

  get hasBegun(): boolean {
    return this.#all.some(({ hasBegun }) => hasBegun);
  }

  get isFilled(): boolean {
    return this.#all.some(({ isFilled }) => isFilled);
  }

  /** The address of the page that drew, which the tab may have left since. */
  get pageUrl(): string | undefined {
    const filled = this.#all.find(({ isFilled }) => isFilled);
    return filled && this.#pageOf(filled)?.url;
  }

  /** A sentence, if a document or worker went away while it was armed and held something. */
  get lostWindow(): string | undefined {
    const lost = this.#order.flight && this.#all.findLast(({ isGone, calls, file }) => isGone && calls > 0 && !file);
    return lost ? `${lost.ending} while armed, and took what it held along.` : this.#lostWindow;
  }

  get progress(): CaptureProgress {
    const states = this.#all.filter(({ isRunning }) => isRunning).map(({ state }) => state);
    const packing = states.find((state) => state.phase === 'packing');
    if (packing) return packing;
    const calls = this.#all.reduce((sum, { calls }) => sum + calls, 0);
    if (!this.hasBegun && !this.isFilled) return { phase: 'waiting' };
    const loads = states.flatMap((state) => (state.phase === 'recording' && state.held) || []);
    const held =
      loads.length === 0
        ? undefined
        : {
            seconds: Math.max(...loads.map(({ seconds }) => seconds)),
            bytes: loads.reduce((sum, { bytes }) => sum + bytes, 0),
          };
    return { phase: 'recording', frames: this.frames, calls, held };
  }

  /** Has each realm end with what it has. The first `reason` counts. */
  finish(reason?: string): void {
    if (!this.#order.finish) Object.assign(this.#order, { finish: true, reason });
  }

  /** Takes a piece of journal, as the realm behind `key` sent it. */
  receive(key: Key, text: unknown): void {
    const piece = checkPiece(text);
    if (piece?.order === this.#order.id) this.#admit(key, piece.realm, piece.place)?.addPiece(piece);
  }

  /** Takes the answers to one poll, and says whether the capture is over. It sets `finish` on the order when it is time. */
  async update(polled: PolledFrame<Key>[], isLoading = false): Promise<boolean> {
    const order = this.#order;
    this.#readReports(polled);
    if (order.flight && !order.finish) this.#followFlight(polled);
    await Promise.all(this.#all.map((each) => this.#fetchFile(each)));
    const running = this.#all.filter(({ isRunning }) => isRunning);
    const awaited = running.filter(({ use, hasBegun }) => hasBegun || use !== 'none');
    this.#countTime(awaited.length > 0 ? awaited.some(({ isBusy }) => isBusy) : polled[0]?.asking !== undefined);

    if (order.realm && running.length === 0) {
      return this.hasStarted || !polled.some(({ report }) => report?.realm === order.realm);
    }
    if (this.isFilled) order.finish ||= this.stillMs >= this.#patience(polled, running, isLoading);
    const hasFailed = this.#all.some(({ state, use }) => state.phase === 'failed' && use !== 'none');
    if (awaited.length === 0) return Boolean(order.finish) || (hasFailed && !this.isFilled);
    return (this.isFilled || Boolean(order.finish)) && this.busyMs > BUSY_MS;
  }

  /** Makes the file, with the caller's own `notes`. Throws when nothing was recorded. */
  async assemble(notes: string[], onProgress?: PackProgress): Promise<Uint8Array<ArrayBuffer>> {
    const rank = ({ place }: RealmCapture<Key>): number => PLACE_KINDS.indexOf(place.kind);
    const wanted = this.#all
      // One that came and went without drawing, such as a page that redirects, is of no use beside those that drew.
      .filter(({ isGone, isFilled }) => !isGone || isFilled || !this.isFilled)
      .sort((a, b) => rank(a) - rank(b));
    const results = await Promise.all(wanted.map((each) => each.result(this.#order.frames)));
    const files = results.flatMap(({ file }) => (file ? [file] : []));
    const messages = [...new Set([...results.flatMap(({ note }) => note ?? []), ...notes])];
    if (files.length === 0 && this.lostWindow) throw new Error(`${this.lostWindow} Nothing was recorded after that.`);
    if (files.length === 0) throw new Error(this.#failure() ?? messages[0] ?? 'The page went away before it drew.');
    if (files.length === 1 && messages.length === 0) return files[0];
    // Joining counts as the first half of the work.
    const total = 2 * files.reduce((sum, { length }) => sum + length, 0);
    const report = (share: number): unknown => onProgress?.({ done: Math.round(share * total), total });
    const merging = mergeInSteps(files.map(openCapture), Boolean(this.#order.flight));
    const parts = await runInSlices(merging, { onPause: (done) => report(done / 2) });
    parts.description.notes.push(...messages.map((message) => ({ message })));
    return packCapture(parts, (packed) => report((1 + packed.done / packed.total) / 2));
  }

  #failure(): string | undefined {
    const failed = this.#all.filter(({ state }) => state.phase === 'failed');
    const { state } = failed.find(({ use }) => use !== 'none') ?? failed[0] ?? {};
    return state?.phase === 'failed' ? state.message : undefined;
  }

  #admit(key: Key, realm: string, place: Place): RealmCapture<Key> | undefined {
    const known = this.#byRealm.get(realm);
    if (known) return known;
    if (place.kind === 'page' && !this.#pagesByRealm.has(realm)) this.#takePage(realm, place);
    if (this.#hasNavigated || this.#filledMs > ADMISSION_MS) return undefined;
    const added = new RealmCapture(key, place);
    this.#byRealm.set(realm, added);
    return added;
  }

  /** A new page ends a capture that has frames from another page, unless it is armed. Its own iframes may be ahead of it. */
  #takePage(realm: string, page: Place): void {
    this.#pagesByRealm.set(realm, page);
    const isInPage = (each: RealmCapture<Key>): boolean => this.#pageOf(each) === page;
    if (this.#order.flight || this.#all.every((each) => each.frames === 0 || isInPage(each))) return;
    this.#hasNavigated = true;
    this.#order.finish = true;
    for (const [other, each] of this.#byRealm) if (isInPage(each)) this.#byRealm.delete(other);
  }

  /** The page that it is, or the last one that was made before it. */
  #pageOf({ place }: RealmCapture<Key>): Place | undefined {
    if (place.kind === 'page') return place;
    const earlier = [...this.#pagesByRealm.values()].filter(({ madeAt }) => madeAt <= place.madeAt);
    return earlier.sort((a, b) => a.madeAt - b.madeAt).at(-1);
  }

  #readReports(polled: PolledFrame<Key>[]): void {
    for (const { key, report } of polled) {
      if (report?.capture?.id !== this.#order.id) continue;
      this.#admit(key, report.realm, report.place)?.takeReport(report.use, report.capture.state, report.others);
    }
    for (const [realm, each] of this.#byRealm) {
      const frame = polled.find(({ key }) => key === each.key);
      each.isBusy = frame?.asking !== undefined;
      if (frame?.report?.realm === realm) each.absences = 0;
      else if (!each.isBusy) each.absences++;
    }
  }

  /** What saves one realm's window saves them all. A realm that goes takes its window along, and the rest stay armed. */
  #followFlight(polled: PolledFrame<Key>[]): void {
    this.#lostWindow = this.lostWindow;
    for (const [realm, { isGone }] of this.#byRealm) if (isGone) this.#byRealm.delete(realm);
    for (const { report } of polled) {
      if (report?.capture?.id !== this.#order.id) continue;
      const { place, use, capture } = report;
      const { reason, state } = capture;
      if (reason) this.finish(`${reason} in the ${place.kind} ${place.url}`);
      else if (state.phase === 'done') this.finish(`the recording ended in the ${place.kind} ${place.url}`);
      else if (state.phase === 'failed' && use !== 'none') throw new Error(state.message);
    }
  }

  async #fetchFile(each: RealmCapture<Key>): Promise<void> {
    if (each.state.phase !== 'done' || !each.isRunning) return;
    try {
      each.file = await this.#options.download(each.key, each.state.file);
    } catch (error) {
      each.state = { phase: 'failed', message: `Its capture could not be read: ${(error as Error).message}` };
    }
  }

  #countTime(isBusy: boolean): void {
    const elapsed = Date.now() - this.#updatedAt;
    this.#updatedAt += elapsed;
    this.busyMs = isBusy ? this.busyMs + elapsed : 0;
    if (!isBusy) this.stillMs += elapsed;
    if (!isBusy && this.isFilled) this.#filledMs += elapsed;
    const made = this.#all.reduce((sum, { frames, isFilled }) => sum + frames + Number(isFilled), 0);
    if (made > this.#progressMade) [this.#progressMade, this.stillMs] = [made, 0];
  }

  /** How long to wait for the others, now that one realm has given its frames. */
  #patience(polled: PolledFrame<Key>[], running: RealmCapture<Key>[], isLoading: boolean): number {
    const { fromLoad, frameMs } = this.#options;
    const areOthersLoading = fromLoad && isLoading && running.length > 0;
    if (areOthersLoading || running.some(({ frames }) => frames > 0)) return Math.max(frameMs, GRACE_MS);
    const mayDraw = fromLoad
      ? isLoading || running.length > 0 || polled.some(({ report }) => !report || report.workers.length > 0)
      : running.some(({ use, hasBegun }) => hasBegun || use === 'drawn') ||
        polled.some(({ asking, report }) => asking && report?.capture?.id !== this.#order.id);
    return mayDraw ? GRACE_MS : 0;
  }
}
