import { signal } from '@preact/signals';

/** How the 3D view shows a mesh. Inputs go by name, so that a choice holds from one draw to the next. */
export class MeshLook {
  /** `auto` shows both where there is room. */
  readonly stage = signal<'auto' | 'both' | 'before' | 'after'>('auto');
  readonly style = signal<'solid' | 'wireframe' | 'points'>('solid');
  readonly position = signal('');
  /** Empty for the facing. */
  readonly color = signal('');
  /** Empty for none. */
  readonly normals = signal('');
  /** Bits of `PRIMITIVE`. */
  readonly hidden = signal(0);
  /** Where there is room for only one of the 3D view and the table. */
  readonly showsTable = signal(false);
  readonly stopsAtSelection = signal(false);
}
