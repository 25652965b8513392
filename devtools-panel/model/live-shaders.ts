import { signal } from '@preact/signals';
import type { ShaderEditReport, ShaderOrder } from '../../control/live.ts';

type Report = { realm: string; shaders?: ShaderEditReport };

/** How long the page gets to compile an edit. */
const PATIENCE_MS = 30_000;

/** The shaders that are edited in the running page. The page keeps them, so they end with a reload and not with DevTools. */
export class LiveShaders {
  /** How many sources are edited. */
  readonly edited = signal(0);
  readonly order = signal<ShaderOrder | undefined>(undefined);
  #onDone?: (reports: ShaderEditReport[]) => void;

  async apply(edit: NonNullable<ShaderOrder['edit']>): Promise<void> {
    const reports = await this.#send(edit);
    if (reports.every(({ programs }) => programs === 0))
      throw new Error('Nothing changed: the running page has this edit already, or no program with this shader.');
  }

  async takeBack(): Promise<void> {
    await this.#send(undefined);
  }

  take(reports: Report[]): void {
    const own = reports.flatMap(({ shaders }) => shaders ?? []);
    this.edited.value = Math.max(0, ...own.map(({ edited }) => edited));
    const id = this.order.value?.id;
    if (id && reports.length > 0 && reports.every(({ shaders }) => shaders?.order === id)) this.#onDone?.(own);
  }

  async #send(edit: ShaderOrder['edit']): Promise<ShaderEditReport[]> {
    if (this.order.value) throw new Error('The page is still taking the last edit.');
    const done = new Promise<ShaderEditReport[]>((resolve, reject) => {
      this.#onDone = resolve;
      setTimeout(reject, PATIENCE_MS, new Error('The page did not answer. Resume it if it is paused.'));
    });
    this.order.value = { id: crypto.randomUUID(), edit };
    const reports = await done.finally(() => {
      this.order.value = undefined;
    });
    const failure = reports.find((report) => report.failure)?.failure;
    if (failure) throw new Error(`The page's shader is unchanged. ${failure}`);
    return reports;
  }
}
