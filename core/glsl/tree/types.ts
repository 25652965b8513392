export type Base = 'float' | 'int' | 'uint' | 'bool';

/** A scalar, a vector or a matrix. There is one object for each, so `===` compares them. */
export interface NumericType {
  kind: 'numeric';
  name: string;
  base: Base;
  /** More than 1 for a matrix. */
  columns: number;
  rows: number;
}

/** `void`, a sampler, or a plane of pixel local storage. */
export interface OpaqueType {
  kind: 'opaque';
  name: string;
}

export interface Member {
  kind: 'member';
  name: string;
  type: Type;
}

/** Also the type of a uniform block. */
export interface StructType {
  kind: 'struct';
  /** Empty when it has none. */
  name: string;
  members: Map<string, Member>;
  /** Kept here, since a chain of structures can double either with each link. */
  components: number;
  depth: number;
}

export interface ArrayType {
  kind: 'array';
  element: Type;
  /** Absent where it depends on the machine, as with `gl_MaxDrawBuffers`. */
  length?: number;
}

export type Type = NumericType | OpaqueType | StructType | ArrayType;

const BASES: Base[] = ['float', 'int', 'uint', 'bool'];
const SIZES = [2, 3, 4];

function nameOf(base: Base, rows: number, columns: number): string {
  if (columns > 1) return rows === columns ? `mat${rows}` : `mat${columns}x${rows}`;
  return rows === 1 ? base : `${base === 'float' ? '' : base[0]}vec${rows}`;
}

const numeric = (base: Base, rows: number, columns = 1): NumericType => ({
  kind: 'numeric',
  name: nameOf(base, rows, columns),
  base,
  columns,
  rows,
});

const OPAQUE_NAMES = [
  'void',
  ...['', 'i', 'u'].flatMap((prefix) =>
    ['sampler2D', 'sampler3D', 'samplerCube', 'sampler2DArray', 'pixelLocalANGLE'].map((name) => prefix + name),
  ),
  ...['2D', 'Cube', '2DArray'].map((shape) => `sampler${shape}Shadow`),
];

const NAMED = new Map<string, NumericType | OpaqueType>(
  [
    ...BASES.flatMap((base) => [1, ...SIZES].map((rows) => numeric(base, rows))),
    ...SIZES.flatMap((columns) => SIZES.map((rows) => numeric('float', rows, columns))),
    ...OPAQUE_NAMES.map((name): OpaqueType => ({ kind: 'opaque', name })),
  ].map((type) => [type.name, type]),
);

const IN_100 = /^(void|float|int|bool|[ib]?vec\d|mat\d|sampler(2D|Cube))$/;

/** The type that a keyword names. GLSL ES 1.00 leaves the newer ones free as names. */
export function keywordType(word: string, version = 300): NumericType | OpaqueType | undefined {
  const type = NAMED.get(word.startsWith('mat') ? word.replace(/^mat(\d)x\1$/, 'mat$1') : word);
  return type && (version === 300 || IN_100.test(word)) ? type : undefined;
}

export const numericType = (base: Base, rows = 1, columns = 1): NumericType =>
  NAMED.get(nameOf(base, rows, columns)) as NumericType;

export const VOID = NAMED.get('void') as OpaqueType;

/** How many scalars a value has. NaN when a length is not known. */
export function componentsOf(type: Type): number {
  if (type.kind === 'array') return (type.length ?? Number.NaN) * componentsOf(type.element);
  return type.kind === 'struct' ? type.components : type.kind === 'numeric' ? type.rows * type.columns : 0;
}

const depthOf = (type: Type): number =>
  type.kind === 'array' ? depthOf(type.element) : type.kind === 'struct' ? type.depth : 0;

export const structType = (name: string, members: Member[]): StructType => ({
  kind: 'struct',
  name,
  members: new Map(members.map((member) => [member.name, member])),
  components: members.reduce((sum, { type }) => sum + componentsOf(type), 0),
  depth: 1 + members.reduce((most, { type }) => Math.max(most, depthOf(type)), 0),
});

/** A length that is not known matches any. */
export const isSameType = (a: Type, b: Type): boolean =>
  a.kind === 'array' && b.kind === 'array'
    ? a.element === b.element && (a.length ?? b.length) === (b.length ?? a.length)
    : a === b;

export const typeName = (type: Type): string =>
  type.kind === 'array' ? `${typeName(type.element)}[${type.length ?? ''}]` : type.name;

/** The type of what an index picks: an element, a column or a component. */
export function indexedType(type: Type): Type | undefined {
  if (type.kind === 'array') return type.element;
  if (type.kind !== 'numeric' || type.rows === 1) return undefined;
  return numericType(type.base, type.columns > 1 ? type.rows : 1);
}

/** The type of a binary operator's result, if it takes these operands. */
export function binaryType(operator: string, left: Type, right: Type): Type | undefined {
  if (operator === ',') return right;
  if (/^([=!<>]=|[<>]|&&|\|\||\^\^)$/.test(operator)) return isSameType(left, right) ? numericType('bool') : undefined;
  if (left.kind !== 'numeric' || right.kind !== 'numeric') return undefined;
  if (operator === '<<' || operator === '>>') return left;
  if (left.base !== right.base) return undefined;
  if (left.rows === 1 || right.rows === 1) return left.rows === 1 ? right : left;
  if (operator !== '*' || left.columns + right.columns === 2) return left === right ? left : undefined;
  if (left.columns === 1) return left.rows === right.rows ? numericType('float', right.columns) : undefined;
  return left.columns === right.rows ? numericType('float', left.rows, right.columns) : undefined;
}
