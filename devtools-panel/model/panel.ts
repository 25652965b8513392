import { batch, computed, signal } from '@preact/signals';
import { openCapture } from '../../core/format/open.ts';
import type { Host } from '../host.ts';
import { chooseFile, nameForCapture, saveCapture } from './files.ts';
import { Recorder } from './recorder.ts';
import { Session } from './session.ts';
import { messageOf } from './work.ts';

/** The whole app's model. No action of it rejects: a failure becomes `error`. */
export class Panel {
  readonly host: Host;
  /** Absent in the standalone viewer. */
  readonly recorder?: Recorder;
  readonly session = signal<Session | undefined>(undefined);
  /** The user has gone back to the live page, and the capture waits behind it. */
  readonly prefersLive = signal(false);
  readonly shownSession = computed(() => (this.prefersLive.value ? undefined : this.session.value));
  /** The name of what is being opened. */
  readonly opening = signal<string | undefined>(undefined);
  readonly error = signal<string | undefined>(undefined);
  #openings = 0;

  constructor(host: Host) {
    this.host = host;
    this.recorder = host.page && new Recorder(host.page);
  }

  async attempt(action: () => Promise<void>): Promise<void> {
    this.error.value = undefined;
    try {
      await action();
    } catch (error) {
      this.error.value = messageOf(error);
    }
  }

  async capture(): Promise<void> {
    const { recorder } = this;
    if (!recorder?.canCapture.value) return;
    await this.attempt(async () => {
      const file = await recorder.capture();
      if (file) await this.open(file);
    });
  }

  /** The open capture stays until the new one has proved readable. Of two openings at once, the later one counts. */
  async open(source: Blob | Promise<Blob>, name?: string): Promise<void> {
    const opening = ++this.#openings;
    const subject = name ?? 'the capture';
    this.error.value = undefined;
    this.opening.value = subject;
    try {
      const bytes = await (await source).arrayBuffer();
      if (opening !== this.#openings) return;
      const capture = openCapture(new Uint8Array(bytes));
      // A file on disk can change or vanish, so Save and the replay get a copy.
      const session = new Session(capture, new Blob([bytes]), name ?? nameForCapture(capture.manifest), (message) => {
        this.error.value = message;
      });
      this.session.value?.close();
      batch(() => {
        this.session.value = session;
        this.prefersLive.value = false;
      });
    } catch (error) {
      if (opening === this.#openings) this.error.value = `Could not open ${subject}. ${messageOf(error)}`;
    } finally {
      if (opening === this.#openings) this.opening.value = undefined;
    }
  }

  chooseAndOpen(): void {
    chooseFile((file) => this.open(file, file.name));
  }

  save(): void {
    const session = this.session.value;
    if (session) saveCapture(session.file, session.name);
  }
}
