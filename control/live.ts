// What the panel watches and changes in a running page.

import type { ObjectKind } from '../core/api/table/kinds.ts';

export interface LiveRequest {
  /** False while nothing shows the figures, and the page then counts nothing. */
  isShown: boolean;
  /** A new `id` marks the moment. With `stacks`, each new object keeps the stack that made it. */
  mark?: { id: string; stacks: boolean };
}

export interface LiveFrame {
  /** Since the frame before. Left out where the page rested in between. */
  ms?: number;
  draws: number;
  triangles: number;
  uploadedBytes: number;
  links: number;
}

export const MEMORY_KINDS = ['texture', 'buffer', 'renderbuffer'] as const;

export type MemoryByKind = Record<(typeof MEMORY_KINDS)[number], number>;

/** New objects that are alike. */
export interface Grown {
  kind: ObjectKind;
  label?: string;
  summary: string;
  stack?: string;
  count: number;
  bytes: number;
}

export interface LiveReport {
  /** Counts the realm's reports, since an old one can be seen twice. */
  serial: number;
  /** Those since the report before. */
  frames: LiveFrame[];
  memory: MemoryByKind;
  /** The largest groups, and the totals of all. */
  growth?: { mark: string; groups: Grown[]; count: number; bytes: number };
}

/** Each `id` is carried out once. With no `edit`, all edits are taken back. */
export interface ShaderOrder {
  id: string;
  /** For every shader whose source is `from`, as the page gave it or as it has been edited. */
  edit?: { from: string; to: string };
}

export interface ShaderEditReport {
  /** The last that was carried out, how many programs it changed, and why it changed nothing. */
  order?: string;
  programs: number;
  failure?: string;
  /** How many sources are edited now. */
  edited: number;
}
