import * as GL from '../../core/api/gl.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { GlObject, ProgramObject } from '../../core/state/model/objects.ts';
import type { BorrowedContext } from '../../gl/context/borrowed-context.ts';
import { Unreadable } from '../../gl/context/gl-context.ts';
import type { CanvasWatch } from '../presentation/canvas-watch.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { modelOf } from '../tracking/tracked.ts';
import type { Prologue } from './prologue.ts';

/** One context's snapshot while it is made: it reads from the borrowed context, and writes to `out`. */
export class ContextSnapshot {
  readonly out: Prologue;
  readonly watch: CanvasWatch;
  readonly borrowed: BorrowedContext<LiveContext>;
  readonly state: ContextState;
  readonly objects: Set<GlObject>;
  /** The program in use, if its last link failed. */
  readonly brokenProgram: ProgramObject | null;

  constructor(out: Prologue, watch: CanvasWatch, borrowed: BorrowedContext<LiveContext>, only?: GlObject[]) {
    this.out = out;
    this.watch = watch;
    this.borrowed = borrowed;
    this.state = borrowed.context.state;
    if (only) {
      [this.objects, this.brokenProgram] = [new Set(only), null];
      return;
    }
    // While idle, the model takes every link to have worked, and so every `useProgram`.
    const handle = borrowed.gl.getParameter(GL.CURRENT_PROGRAM);
    const program = modelOf(handle, 'program') as ProgramObject | null;
    this.state.program.value = program;
    this.brokenProgram = handle && !borrowed.gl.getProgramParameter(handle, GL.LINK_STATUS) ? program : null;
    this.objects = new Set(borrowed.context.livingObjects());
  }

  note(message: string, object?: GlObject): void {
    this.out.note(message, this.watch, object);
  }

  /** Gives what `read` gives, or else notes why the contents of an object, or of the canvas, are missing. */
  contentsOf<T>(object: GlObject | undefined, read: () => T): T | undefined {
    const attempt = (): T | undefined => this.#attempt(object, read);
    return this.out.contents ? this.out.contents.recall(object, attempt) : attempt();
  }

  #attempt<T>(object: GlObject | undefined, read: () => T): T | undefined {
    let reason = 'GL refused to read them back';
    let contents: T | undefined;
    try {
      contents = read();
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      reason = error.message;
    }
    if (this.borrowed.context.drainErrors().length === 0 && contents !== undefined) return contents;
    this.note(`What the ${object?.kind ?? 'canvas'} held before the capture is missing: ${reason}.`, object);
    return undefined;
  }
}

export const idOf = (object: GlObject | null): number => object?.id ?? 0;

export function isAllZeros({ buffer, byteOffset, byteLength }: ArrayBufferView): boolean {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  for (let at = 0; at < byteLength; at++) if (bytes[at] !== 0) return false;
  return true;
}
