// The built-in functions that a constant expression may call, on lists of scalars.

type Evaluate = (...values: number[][]) => number[];

/** A scalar argument goes with every component. */
export const byComponent =
  (apply: (...scalars: number[]) => number): Evaluate =>
  (...values) =>
    Array.from({ length: Math.max(...values.map(({ length }) => length)) }, (_, n) =>
      apply(...values.map((value) => value[n] ?? value[0])),
    );

const dot = (a: number[], b: number[]): number => a.reduce((sum, each, n) => sum + each * b[n], 0);
const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high);
const roundEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));

const AS_IN_MATH =
  'sin cos tan asin acos sinh cosh tanh asinh acosh atanh pow exp log log2 sqrt abs sign floor ceil trunc min max';

const BY_COMPONENT: Record<string, (...scalars: number[]) => number> = {
  ...Object.fromEntries(AS_IN_MATH.split(' ').map((name) => [name, Math[name as 'max']])),
  radians: (x) => (x * Math.PI) / 180,
  degrees: (x) => (x * 180) / Math.PI,
  atan: (y, x = 1) => Math.atan2(y, x),
  exp2: (x) => 2 ** x,
  inversesqrt: (x) => 1 / Math.sqrt(x),
  // Which way a half goes is the machine's choice.
  round: (x) => (Math.abs(x % 1) === 0.5 ? Number.NaN : Math.round(x)),
  roundEven,
  fract: (x) => x - Math.floor(x),
  mod: (x, y) => x - y * Math.floor(x / y),
  clamp,
  mix: (x, y, share) => x * (1 - share) + y * share,
  step: (edge, x) => Number(x >= edge),
  smoothstep(low, high, x) {
    const t = clamp((x - low) / (high - low), 0, 1);
    return t * t * (3 - 2 * t);
  },
  matrixCompMult: (a, b) => a * b,
  lessThan: (a, b) => Number(a < b),
  lessThanEqual: (a, b) => Number(a <= b),
  greaterThan: (a, b) => Number(a > b),
  greaterThanEqual: (a, b) => Number(a >= b),
  equal: (a, b) => Number(a === b),
  notEqual: (a, b) => Number(a !== b),
  not: (a) => 1 - a,
};

const OF_VECTORS: Record<string, Evaluate> = {
  dot: (a, b) => [dot(a, b)],
  length: (a) => [Math.hypot(...a)],
  distance: (a, b) => [Math.hypot(...a.map((each, n) => each - b[n]))],
  normalize: (a) => a.map((each) => each / Math.hypot(...a)),
  cross: (a, b) => [0, 1, 2].map((n) => a[(n + 1) % 3] * b[(n + 2) % 3] - a[(n + 2) % 3] * b[(n + 1) % 3]),
  reflect: (ray, normal) => ray.map((each, n) => each - 2 * dot(normal, ray) * normal[n]),
  faceforward: (normal, ray, reference) => normal.map((each) => (dot(reference, ray) < 0 ? each : -each)),
  outerProduct: (column, row) => row.flatMap((factor) => column.map((each) => each * factor)),
  any: (a) => [Number(a.includes(1))],
  all: (a) => [Number(!a.includes(0))],
};

export const BUILT_IN_VALUES = new Map<string, Evaluate>([
  ...Object.entries(BY_COMPONENT).map(([name, apply]): [string, Evaluate] => [name, byComponent(apply)]),
  ...Object.entries(OF_VECTORS),
]);
