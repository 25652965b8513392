import { signal } from '@preact/signals';
import { clear, createStore, delMany, set, values } from 'idb-keyval';
import { messageOf } from './work.ts';

export interface RecentCapture {
  name: string;
  /** The address of the page. */
  url?: string;
  savedAt: number;
  file: Blob;
}

const MOST_CAPTURES = 10;
const MOST_BYTES = 2 ** 30;

/** The last captures that were made, newest first. They are on disk, so they outlast DevTools. */
export class Recent {
  readonly captures = signal<RecentCapture[]>([]);
  readonly #store = createStore('gltape', 'recent');

  /** Another panel may have changed the list. */
  async refresh(): Promise<void> {
    this.captures.value = (await values<RecentCapture>(this.#store)).sort((a, b) => b.savedAt - a.savedAt);
  }

  /** Older ones make room only once this one is safe. Gives a sentence if it could not be kept. */
  async add(name: string, file: Blob, url?: string): Promise<string | undefined> {
    try {
      const savedAt = Date.now();
      await set(savedAt, { name, url, savedAt, file } satisfies RecentCapture, this.#store);
      await this.refresh();
      let bytes = 0;
      const surplus = this.captures.value.filter((each, n) => {
        bytes += each.file.size;
        return n > 0 && (n >= MOST_CAPTURES || bytes > MOST_BYTES);
      });
      await delMany(
        surplus.map((each) => each.savedAt),
        this.#store,
      );
      await this.refresh();
      return undefined;
    } catch (error) {
      const cause =
        (error as Error | null)?.name === 'QuotaExceededError'
          ? 'the disk is full'
          : messageOf(error).replace(/\.$/, '');
      return `This capture could not be kept among the recent ones: ${cause}. Save it before you close DevTools.`;
    }
  }

  async clear(): Promise<void> {
    await clear(this.#store);
    await this.refresh();
  }
}
