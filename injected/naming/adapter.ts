// What an engine's adapter gives the recorder, and what it is given.

import type { UndrawnReason } from '../../core/format/subjects.ts';

/** One of an engine's objects. It stays the same value for as long as its name and place do. */
export interface SceneObject {
  id: number;
  name: string;
  path: string[];
}

export interface Part {
  first: number;
  object: SceneObject;
  unit?: number;
}

/** What the engine is painting. A clear or a blit keeps the pass and the target alone. */
export interface PaintNames {
  pass?: string;
  castsShadow?: boolean;
  /** What the bound framebuffer holds, if the engine has a name for it. */
  target?: string;
  object?: SceneObject;
  material?: string;
  geometry?: string;
  /** The geometry's name is its own, and not just its type. */
  hasNamedGeometry?: boolean;
  parts?: Part[];
  partsBy?: 'instance' | 'row';
  /** Names what only the engine knows. Without it, the draw may not be the engine's, and gives no GL object a name. */
  nameInputs?(inputs: Inputs): void;
}

export interface Inputs {
  program(material: string | undefined, type: string | undefined): void;
  /** `name` is the texture's own, `role` is such as "normalMap", and `user` is what has it in that role. */
  texture(handle: unknown, name: string | undefined, role: string, user?: string): void;
}

/** The innermost call of an engine's method that is running, or the last one. */
export interface EngineCall<Args, Self> {
  self: Self;
  args: Args;
  /** How many draws it has made so far. */
  draws: number;
}

export interface CallWatch<Args = unknown[], Self = unknown> {
  running: EngineCall<Args, Self> | undefined;
  last: EngineCall<Args, Self> | undefined;
  before?(call: EngineCall<Args, Self>): void;
  after?(call: EngineCall<Args, Self>): void;
}

export interface Undrawn {
  object: SceneObject;
  reason: UndrawnReason;
  material?: string;
  geometry?: string;
}

/** All that an adapter does through these is undone when the recording ends. */
export interface Tools {
  /** Follows calls of a method, once however often it is asked. It throws if there is no such method. */
  follow<Args, Self>(owner: object, method: string, watch: CallWatch<Args, Self>): void;
  atEnd(undo: () => void): void;
  /** `scene` is whatever the list is of. */
  undrawn(scene: object, objects: Undrawn[]): void;
}

/** An adapter belongs to one renderer, and is started anew for each recording. */
export interface Adapter {
  engine: string;
  version: string | undefined;
  isKnownVersion: boolean;
  /** The engine's WebGL context, once it has one. */
  gl(): unknown;
  /** Begins to follow the engine. What it gives runs at each paint within a followed call. */
  start(tools: Tools): () => PaintNames | undefined;
}

export const callWatch = <Args = unknown[], Self = unknown>(
  hooks?: Pick<CallWatch<Args, Self>, 'before' | 'after'>,
): CallWatch<Args, Self> => ({ running: undefined, last: undefined, before: hooks?.before, after: hooks?.after });

export const isMajorBetween = (version: string | undefined, oldest: number, newest: number): boolean => {
  const major = Number.parseInt(version ?? '', 10);
  return Number.isNaN(major) || (major >= oldest && major <= newest);
};
