import * as GL from '../../core/api/gl.ts';
import type { SettingCall, SettingGroup } from '../../core/api/settings.ts';
import type { RecentlyUsed } from '../../core/collections/recently-used.ts';

/** A WebGL 1 context has only its own functions. */
export type Gl = WebGL2RenderingContext & { drawingBufferFormat?: number };

/** A real context whose state is someone else's: the page's own, or one that a capture is replayed on. */
export abstract class GlContext {
  abstract readonly gl: Gl;
  abstract readonly webgl2: boolean;
  /** Without it, gltape's own programs are deleted as soon as they have been used. */
  readonly keptPrograms?: RecentlyUsed<string, WebGLProgram>;

  /** Whether this is that API, or has that extension enabled. */
  abstract has(feature: string): boolean;

  abstract run(call: SettingCall): void;

  /** The calls that give a group its present values, where this knows them better than GL can tell. */
  knownSettings(_group: SettingGroup): SettingCall[] | undefined {
    return undefined;
  }

  /** Asking GL waits for the GPU, so a context that knows that none was begun says so. */
  isFeedbackRunning(): boolean {
    const { gl } = this;
    return (
      this.webgl2 && gl.getParameter(GL.TRANSFORM_FEEDBACK_ACTIVE) && !gl.getParameter(GL.TRANSFORM_FEEDBACK_PAUSED)
    );
  }

  /** Why a draw of gltape's own would leave a trace, as the message of an `Unreadable`. */
  whyNoDraws(): string | undefined {
    return undefined;
  }

  /** Empties GL's error flags, and gives what they held. */
  drainErrors(): number[] {
    const errors: number[] = [];
    for (let error = this.gl.getError(); error !== GL.NO_ERROR; error = this.gl.getError()) errors.push(error);
    return errors;
  }
}

/** Contents that GL won't give. The message says why, and completes "its contents are missing: ". */
export class Unreadable extends Error {}
