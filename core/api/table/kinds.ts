export type ApiName = 'webgl' | 'webgl2';

export const OBJECT_KINDS = [
  'buffer',
  'vertexArray',
  'texture',
  'sampler',
  'renderbuffer',
  'framebuffer',
  'shader',
  'program',
  'uniformLocation',
  'transformFeedback',
  'query',
  'sync',
] as const;
export type ObjectKind = (typeof OBJECT_KINDS)[number];

/** How a value is laid out in a call stream; see docs/format.md. */
export const WIRES = ['i32', 'u32', 'f32', 'f64', 'bool', 'object', 'string', 'data', 'image', 'json'] as const;
export type Wire = (typeof WIRES)[number];

/** Tells apart the names that share a number, such as POINTS, ZERO, NONE and NO_ERROR. */
export type EnumGroup = 'any' | 'mode' | 'factor' | 'error';
export type MaskGroup = 'buffers' | 'sync' | 'bits';
export type ListType = 'Float32Array' | 'Int32Array' | 'Uint32Array';

type Shape =
  | { kind: 'int' | 'uint' | 'float' | 'bool' | 'intptr' | 'string' }
  | { kind: 'enum'; group: EnumGroup }
  | { kind: 'mask'; group: MaskGroup }
  /** A number or an enum, depending on the `pname` before it. */
  | { kind: 'setting' }
  | { kind: 'object'; of: ObjectKind }
  /** A typed array or a plain sequence of numbers, of which GL reads at most `limit`. */
  | { kind: 'list'; of: ListType; limit?: number; enums?: true }
  /** Bytes that GL reads or, with `written`, fills. How many follows from a length or from an image's size. */
  | { kind: 'bytes' | 'pixels'; written?: true }
  /** An `Array` where GL wants a size or a typed array. */
  | { kind: 'plainArray' }
  /** The first element that GL uses of the data before it. */
  | { kind: 'dataOffset' }
  /** How many elements GL uses of the data before it; 0 is all the rest. */
  | { kind: 'dataLength' }
  /** How many elements GL uses of each list of a multi-draw. */
  | { kind: 'drawCount' }
  /** A uniform block's index, which is the linker's choice and can differ between machines. */
  | { kind: 'blockIndex' }
  | { kind: 'image' | 'strings' }
  /** Whatever a getter answers. */
  | { kind: 'answer' }
  /** What an engine calls its objects. */
  | { kind: 'names' }
  /** What a link gave. GL returns nothing; the recorder asks for it. */
  | { kind: 'linkReport' };

export type Param = Shape & { wire: Wire; optional?: true };

export const int: Param = { kind: 'int', wire: 'i32' };
export const uint: Param = { kind: 'uint', wire: 'u32' };
export const float: Param = { kind: 'float', wire: 'f32' };
export const bool: Param = { kind: 'bool', wire: 'bool' };
export const intptr: Param = { kind: 'intptr', wire: 'f64' };
export const string: Param = { kind: 'string', wire: 'string' };
export const strings: Param = { kind: 'strings', wire: 'json' };

export const glenum: Param = { kind: 'enum', group: 'any', wire: 'u32' };
export const mode: Param = { kind: 'enum', group: 'mode', wire: 'u32' };
export const factor: Param = { kind: 'enum', group: 'factor', wire: 'u32' };
export const errorCode: Param = { kind: 'enum', group: 'error', wire: 'u32' };
export const bufferBits: Param = { kind: 'mask', group: 'buffers', wire: 'u32' };
export const syncBits: Param = { kind: 'mask', group: 'sync', wire: 'u32' };
export const bits: Param = { kind: 'mask', group: 'bits', wire: 'u32' };
export const intSetting: Param = { kind: 'setting', wire: 'i32' };
export const floatSetting: Param = { kind: 'setting', wire: 'f32' };

export const floats: Param = { kind: 'list', of: 'Float32Array', wire: 'data' };
export const ints: Param = { kind: 'list', of: 'Int32Array', wire: 'data' };
export const uints: Param = { kind: 'list', of: 'Uint32Array', wire: 'data' };
export const enums: Param = { kind: 'list', of: 'Uint32Array', enums: true, wire: 'data' };
export const vector = (of: ListType): Param => ({ kind: 'list', of, limit: 4, wire: 'data' });
export const bytes: Param = { kind: 'bytes', wire: 'data' };
export const writtenBytes: Param = { kind: 'bytes', written: true, wire: 'data' };
export const pixels: Param = { kind: 'pixels', wire: 'data' };
export const writtenPixels: Param = { kind: 'pixels', written: true, wire: 'data' };
export const plainArray: Param = { kind: 'plainArray', wire: 'data' };
export const image: Param = { kind: 'image', wire: 'image' };
export const dataOffset: Param = { kind: 'dataOffset', wire: 'f64' };
export const dataLength: Param = { kind: 'dataLength', wire: 'u32' };
export const drawCount: Param = { kind: 'drawCount', wire: 'i32' };
export const blockIndex: Param = { kind: 'blockIndex', wire: 'u32' };
export const answer: Param = { kind: 'answer', wire: 'json' };
export const names: Param = { kind: 'names', wire: 'json' };
export const linkReport: Param = { kind: 'linkReport', wire: 'json' };

export const object = (of: ObjectKind): Param => ({ kind: 'object', of, wire: 'object' });
export const buffer: Param = object('buffer');
export const vertexArray: Param = object('vertexArray');
export const texture: Param = object('texture');
export const sampler: Param = object('sampler');
export const renderbuffer: Param = object('renderbuffer');
export const framebuffer: Param = object('framebuffer');
export const shader: Param = object('shader');
export const program: Param = object('program');
export const location: Param = object('uniformLocation');
export const transformFeedback: Param = object('transformFeedback');
export const query: Param = object('query');
export const sync: Param = object('sync');

export const optional = (param: Param): Param => ({ ...param, optional: true });
