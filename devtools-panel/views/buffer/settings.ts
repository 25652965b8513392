import type { Signal } from '@preact/signals';
import type { Form } from '../../model/buffer/sections.ts';
import { useKept } from '../../ui/use-kept.ts';

export type List = 'writes' | 'draws';

/** What the user has chosen in the Buffer view. It lasts while the capture is open, wherever the view is shown. */
interface BufferSettings {
  form: Signal<Form>;
  /** Shown in place of the bytes. */
  list: Signal<List | undefined>;
  /** By buffer. */
  typedLayouts: Signal<ReadonlyMap<number, string>>;
}

export const useBufferSettings = (): BufferSettings => ({
  form: useKept<Form>('buffer form', 'hex'),
  list: useKept<List | undefined>('buffer list', undefined),
  typedLayouts: useKept<ReadonlyMap<number, string>>('typed layouts', new Map()),
});
