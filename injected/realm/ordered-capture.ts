import type { CaptureOrder, CaptureState } from '../../control/realm-messages.ts';
import type { PendingCapture, RecorderControl } from '../../control/recorder-control.ts';
import type { JournalSender } from './journal-sender.ts';

// Taken before the page can replace them.
const { setInterval, clearInterval } = globalThis;

/** Counted in timer ticks, so that time spent in the debugger or in a long frame does not count. */
const PATIENCE_SECONDS = 90;
/** A debugger hears nothing from a page after the first of these, and a frame that is removed gets only the second. */
const PARTINGS = ['beforeunload', 'pagehide'];

/** Gives a finished file the form in which it leaves the realm. */
export type Wrap<File> = (bytes: Uint8Array<ArrayBuffer>) => File;

/** A capture that is dropped when nobody asks for it any more, as when DevTools is closed. */
export class OrderedCapture<File> {
  readonly id: string;
  state: CaptureState<File> = { phase: 'waiting' };
  #pending?: PendingCapture;
  #silentSeconds = 0;
  readonly #timer = setInterval(() => {
    if (++this.#silentSeconds > PATIENCE_SECONDS) this.drop();
  }, 1000);

  readonly #flush = (): void => this.#pending?.flush();

  constructor(control: RecorderControl, order: CaptureOrder, onJournal: JournalSender, wrap: Wrap<File>) {
    this.id = order.id;
    this.#run(control, order, onJournal, wrap);
    for (const type of PARTINGS) globalThis.addEventListener(type, this.#flush, true);
  }

  async #run(
    control: RecorderControl,
    { frames, stacks, usedOnly, context, flight }: CaptureOrder,
    onJournal: JournalSender,
    wrap: Wrap<File>,
  ): Promise<void> {
    try {
      this.#pending = control.capture({
        frames,
        stacks,
        usedOnly,
        context,
        flight,
        onJournal,
        onProgress: (progress) => {
          this.state = progress;
        },
      });
      this.state = { phase: 'done', file: wrap(await this.#pending.file) };
    } catch (error) {
      this.state = { phase: 'failed', message: (error as Error).message };
    }
  }

  get reason(): string | undefined {
    return this.#pending?.reason;
  }

  renew(): void {
    this.#silentSeconds = 0;
  }

  finish(reason?: string): void {
    if (this.state.phase !== 'packing') this.#pending?.finish(reason);
  }

  drop(): void {
    clearInterval(this.#timer);
    for (const type of PARTINGS) globalThis.removeEventListener(type, this.#flush, true);
    this.#pending?.cancel();
    this.#pending = undefined;
    this.state = {
      phase: 'failed',
      message: 'The page dropped the capture, because nothing had asked for it for too long.',
    };
  }
}
