import type { CallJson } from '../../analysis/calls/calls.ts';
import type { Info } from '../../analysis/calls/info.ts';
import type { Explanation } from '../../analysis/explain/explanation.ts';
import type { StateJson } from '../../analysis/state/state.ts';
import type { Trimmed } from '../../analysis/trim/trimmed.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { CheckAnswer, DiffAnswer, MeshAnswer, PixelAnswer, ReplayAnswer } from '../questions/answers.ts';

/** A path, a `file:` URL, or the bytes of a `.gltape` file. */
export type CaptureSource = string | { readonly href: string } | Uint8Array | ArrayBuffer;

interface At {
  /** Just after this `index` of `calls`. Left out, it is the last call that drew to a canvas. */
  call?: number;
  /** A context's `id` in `info`. Left out, it is the call's own. */
  context?: number;
}

interface ImageChoice {
  /** A texture, renderbuffer or framebuffer by its id or label. Left out, it is the canvas. */
  image?: string | number;
  level?: number;
  layer?: number;
  face?: '+x' | '-x' | '+y' | '-y' | '+z' | '-z';
  attachment?: number;
  aspect?: 'color' | 'depth' | 'stencil';
}

/** An opened `.gltape` file. Each answer is what the command of that name prints with `--json`. */
export interface Capture {
  /** The file's bytes. */
  readonly file: Uint8Array;
  /** A summary. It needs no browser. */
  info(): Info;
  /** The page's own calls. It needs a browser only with `errors`, which adds the GL error that each raised. */
  calls(options?: { errors?: boolean }): Promise<CallJson[]>;
  /** One context's GL state. It needs no browser. */
  state(options?: At): StateJson;
  /** Replays it all, and compares that with what the page showed and read back, as `gltape replay` does. */
  verify(): Promise<ReplayAnswer>;
  /** A canvas's RGBA bytes, top row first. */
  picture(options?: At): Promise<Picture & Required<At> & { png(): Uint8Array }>;
  /** One draw's vertices. */
  mesh(options?: { call?: number; instance?: number; subDraw?: number }): Promise<MeshAnswer>;
  /** Every call that touched one pixel, counted from the top left. */
  pixel(x: number, y: number, options?: At & ImageChoice): Promise<PixelAnswer>;
  /** Mistakes and waste. `ignore` names rules to leave out. */
  check(options?: { ignore?: string[] }): Promise<CheckAnswer>;
  /** Why a draw left nothing on screen, or in how many pixels it shows. */
  explain(options?: { call?: number }): Promise<Explanation>;
  /** The smallest capture that gives the same picture at a call. Its bytes are in `file`. */
  trim(options?: { call?: number; seconds?: number }): Promise<Trimmed>;
  /** What differs from another capture; with `call` or `withCall`, between a draw of this one and a draw of that. */
  diff(other: Capture | CaptureSource, options?: { call?: number; withCall?: number }): Promise<DiffAnswer>;
  /** One HTML page of plain WebGL code that draws the same pixels. It needs no browser. */
  export(options?: { call?: number }): string;
  /** Ends the replay now. A later question starts another. */
  close(): Promise<void>;
}
