import { type Signal, signal } from '@preact/signals';
import type { Form } from '../../model/buffer/sections.ts';
import type { Session } from '../../model/session.ts';
import { useSession } from '../../ui/contexts.ts';

export type List = 'writes' | 'draws';

/** What the user has chosen in the Buffer view. It lasts while the capture is open, wherever the view is shown. */
interface BufferSettings {
  form: Signal<Form>;
  /** Shown in place of the bytes. */
  list: Signal<List | undefined>;
  /** By buffer. */
  typedLayouts: Signal<ReadonlyMap<number, string>>;
}

const bySession = new WeakMap<Session, BufferSettings>();

export function useBufferSettings(): BufferSettings {
  const session = useSession();
  const settings = bySession.get(session) ?? {
    form: signal<Form>('hex'),
    list: signal<List | undefined>(undefined),
    typedLayouts: signal(new Map()),
  };
  bySession.set(session, settings);
  return settings;
}
