import { batch, computed, signal } from '@preact/signals';
import type { FlightSettings } from '../../control/flight.ts';
import { chooseFile, nameForCapture, saveCapture } from './files.ts';
import type { Host } from './host.ts';
import { openFile } from './opening.ts';
import { Recent } from './recent.ts';
import { Recorder } from './recorder.ts';
import { warmUpReplay } from './replay.ts';
import { Session } from './session.ts';
import { messageOf } from './work.ts';

/** The whole app's model. No action of it rejects: a failure becomes `error`. */
export class Panel {
  readonly host: Host;
  /** Absent in the standalone viewer. */
  readonly recorder?: Recorder;
  readonly recent?: Recent;
  readonly session = signal<Session | undefined>(undefined);
  /** The user has gone back to the live page, and the capture waits behind it. */
  readonly prefersLive = signal(false);
  readonly shownSession = computed(() => (this.prefersLive.value ? undefined : this.session.value));
  /** The name of what is being opened. */
  readonly opening = signal<string | undefined>(undefined);
  /** How much of that is done, in percent. */
  readonly opened = signal(0);
  readonly error = signal<string | undefined>(undefined);
  #openings = 0;

  constructor(host: Host) {
    this.host = host;
    this.recorder = host.page && new Recorder(host.page);
    // What the viewer opens is a file already.
    this.recent = host.page && new Recent();
  }

  async attempt(action: () => Promise<void>): Promise<void> {
    this.error.value = undefined;
    try {
      await action();
    } catch (error) {
      this.error.value = messageOf(error);
    }
  }

  async capture(flight?: FlightSettings): Promise<void> {
    const { recorder } = this;
    if (!recorder?.canCapture.value) return;
    warmUpReplay();
    await this.attempt(async () => {
      const recording = await recorder.capture(flight);
      if (!recording) return;
      const status = recorder.page.status.value;
      const page = status.kind === 'on' ? status.realms.find(({ kind }) => kind === 'page') : undefined;
      const { file, url = page?.url } = recording;
      const name = nameForCapture(url);
      // It is kept even if opening it takes the panel down.
      const [failure] = await Promise.all([this.recent?.add(name, file, url), this.open(file, name)]);
      this.error.value ??= failure;
    });
  }

  /** The open capture stays until the new one has proved readable. Of two openings at once, the later one counts. */
  async open(source: Blob | Promise<Blob>, name: string): Promise<void> {
    const opening = ++this.#openings;
    this.error.value = undefined;
    this.opening.value = name;
    this.opened.value = 0;
    try {
      const opened = await openFile(await source, (done) => {
        if (opening !== this.#openings) throw new DOMException('The opening was cancelled.', 'AbortError');
        this.opened.value = Math.floor(100 * done);
      });
      const session = new Session(opened, name, (message) => {
        this.error.value = message;
      });
      this.session.value?.close();
      batch(() => {
        this.session.value = session;
        this.prefersLive.value = false;
      });
    } catch (error) {
      if (opening === this.#openings) this.error.value = `Could not open ${name}. ${messageOf(error)}`;
    } finally {
      if (opening === this.#openings) this.opening.value = undefined;
    }
  }

  /** Opens the same file anew, with a new replay. */
  reopen(): void {
    const session = this.session.value;
    if (session) this.open(session.file, session.name);
  }

  cancelOpening(): void {
    this.#openings++;
    this.opening.value = undefined;
  }

  chooseAndOpen(): void {
    chooseFile((file) => this.open(file, file.name));
  }

  save(): void {
    const session = this.session.value;
    if (session) saveCapture(session.file, session.name);
  }
}
