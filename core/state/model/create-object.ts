import * as GL from '../../api/gl.ts';
import type { Limits } from '../../api/limits.ts';
import type { ObjectKind } from '../../api/table/kinds.ts';
import type { ContextState } from './context-state.ts';
import type { BufferRange, GlObject, ObjectOf, ProgramObject, VertexAttribute } from './objects.ts';
import { NEVER, slot } from './slot.ts';

type OwnFields<Kind extends ObjectKind> = Omit<ObjectOf<Kind>, keyof GlObject>;

export const bufferRanges = (count: number): BufferRange[] =>
  Array.from({ length: count }, () => ({ buffer: null, offset: 0, size: 0, setAt: NEVER }));

const newAttribute = (): VertexAttribute => ({
  enabled: slot(false),
  pointer: {
    buffer: null,
    size: 4,
    type: GL.FLOAT,
    normalized: false,
    integer: false,
    stride: 0,
    offset: 0,
    setAt: NEVER,
  },
  divisor: slot(0),
});

const FIELDS: { [Kind in ObjectKind]: (limits: Limits | undefined, args: unknown[]) => OwnFields<Kind> } = {
  buffer: () => ({
    holds: 'nothing',
    byteLength: 0,
    usage: GL.STATIC_DRAW,
    uploadedAs: null,
    allocatedAt: NEVER,
    holders: 0,
  }),
  vertexArray: (limits) => ({
    everBound: false,
    elementBuffer: slot(null),
    attributes: Array.from({ length: limits?.vertexAttributes ?? 0 }, newAttribute),
  }),
  texture: () => ({ target: 0, immutableLevels: 0, images: new Map(), parameters: new Map() }),
  sampler: () => ({ parameters: new Map() }),
  renderbuffer: () => ({ everBound: false, storage: slot(null) }),
  framebuffer: () => ({
    everBound: false,
    attachments: new Map(),
    drawBuffers: slot([GL.COLOR_ATTACHMENT0]),
    readBuffer: slot(GL.COLOR_ATTACHMENT0),
  }),
  shader: (_, [type]) => ({ type: type as number, source: slot(''), compiled: slot(null), holders: 0 }),
  program: () => ({ shaders: [], attributeBindings: new Map(), varyings: slot(null), link: null }),
  uniformLocation: (_, args) => {
    const [program = null, name = ''] = args as [ProgramObject?, string?];
    return { program, link: program?.link ?? null, name };
  },
  transformFeedback: (limits) => ({
    everBound: false,
    buffers: bufferRanges(limits?.feedbackBindings ?? 0),
    active: slot(null),
    paused: slot(false),
  }),
  query: () => ({ target: 0 }),
  sync: () => ({}),
};

/** A new object, as GL makes it. `args` are those of the call that makes it. */
export function createObject<Kind extends ObjectKind>(
  owner: ContextState | null,
  kind: Kind,
  id: number,
  args: unknown[] = [],
): ObjectOf<Kind> {
  const createdAt = owner?.now ?? NEVER;
  const base = { kind, id, owner, deleted: false, createdAt, writtenAt: createdAt };
  return Object.assign(base, FIELDS[kind](owner?.limits, args)) as unknown as ObjectOf<Kind>;
}
