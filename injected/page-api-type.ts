import type { FlightSettings } from '../control/flight.ts';

/** An instance of a global class, where the program's `lib` has that class: a worker has no `HTMLCanvasElement`. */
type Instance<Name extends string> = typeof globalThis extends Record<Name, { prototype: infer Type }> ? Type : never;

/** `globalThis.gltape`. Each promise gives the bytes of a `.gltape` file. */
export interface PageApi {
  /** Starts recording every context at once: from load, or from a snapshot of what exists. */
  start(options?: { stacks?: boolean; usedOnly?: boolean; megabytes?: number }): void;
  /** Stops at once. It also ends a `capture` early, and saves an armed flight recorder's window. */
  stop(): Promise<Uint8Array<ArrayBuffer>>;
  /** Records the next whole frames that draw. */
  capture(options?: {
    frames?: number;
    canvas?: Instance<'HTMLCanvasElement'> | Instance<'OffscreenCanvas'>;
    stacks?: boolean;
    /** Leaves out the textures and programs that the frames do not use. */
    usedOnly?: boolean;
    megabytes?: number;
  }): Promise<Uint8Array<ArrayBuffer>>;
  /** Keeps the last seconds, and gives them when a key, a condition or `stop` saves them. */
  arm(options?: Partial<FlightSettings> & { stacks?: boolean }): Promise<Uint8Array<ArrayBuffer>>;
  /** Names a GL object, a context or a canvas, recording or not. */
  label(object: object | null, name: string): void;
  /** Hands over a renderer, application or map that its engine does not announce, so that its draws get their names. */
  attach(engineObject: object): void;
  /** Groups the calls up to `popGroup` in the call list. */
  pushGroup(name: string): void;
  popGroup(): void;
  /** Ends a frame, for a page whose frames can't be inferred. */
  endFrame(): void;
}
