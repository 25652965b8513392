// The variables and functions of GLSL ES 1.00 and 3.00, and of WebGL's extensions, for both stages at once.

import { cached } from '../../collections/cached.ts';
import type { Signature, Variable } from './scope.ts';
import { keywordType, numericType, structType, type Type, typeName } from './types.ts';

const SIZES = [2, 3, 4];
const vectors = (prefix: string): string[] => SIZES.map((size) => `${prefix}vec${size}`);

/** A signature stands for one overload for each place in these lists. */
const FAMILIES: Record<string, string[] | undefined> = {
  F: ['float', ...vectors('')],
  I: ['int', ...vectors('i')],
  U: ['uint', ...vectors('u')],
  B: ['bool', ...vectors('b')],
  FV: vectors(''),
  IV: vectors('i'),
  UV: vectors('u'),
  BV: vectors('b'),
  SQUARE: SIZES.map((size) => `mat${size}`),
  MAT: SIZES.flatMap((columns) => SIZES.map((rows) => `mat${columns}x${rows}`)),
  TRANSPOSED: SIZES.flatMap((columns) => SIZES.map((rows) => `mat${rows}x${columns}`)),
  COLUMN: SIZES.flatMap(() => vectors('')),
  ROW: SIZES.flatMap((columns) => SIZES.map(() => `vec${columns}`)),
  ...Object.fromEntries(
    ['vec4', 'sampler2D', 'sampler3D', 'samplerCube', 'sampler2DArray', 'pixelLocalANGLE'].map((name) => [
      `g${name}`,
      ['', 'i', 'u'].map((prefix) => prefix + name),
    ]),
  ),
};

/** Names, and their overloads: each a return type and the parameters. `&` marks one that is written to. */
type Rows = [names: string, ...overloads: string[]][];

const IN_BOTH: Rows = [
  ['radians degrees sin cos tan asin acos atan exp log exp2 log2 sqrt inversesqrt', 'F F'],
  ['abs sign floor ceil fract normalize dFdx dFdy fwidth', 'F F'],
  ['atan pow reflect mod min max step', 'F F F'],
  ['mod min max', 'F F float'],
  ['step', 'F float F'],
  ['clamp mix smoothstep faceforward', 'F F F F'],
  ['clamp', 'F F float float'],
  ['mix refract', 'F F F float'],
  ['smoothstep', 'F float float F'],
  ['length', 'float F'],
  ['distance dot', 'float F F'],
  ['cross', 'vec3 vec3 vec3'],
  ['matrixCompMult', 'MAT MAT MAT'],
  ['lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual', 'BV FV FV', 'BV IV IV', 'BV UV UV'],
  ['equal notEqual', 'BV BV BV'],
  ['any all', 'bool BV'],
  ['not', 'BV BV'],
];

const lookups100 = (name: string, start: string, slope: string): Rows => [
  [name, start, `${start} float`],
  [`${name}Lod ${name}LodEXT`, `${start} float`],
  [`${name}GradEXT`, `${start} ${slope} ${slope}`],
];

const ONLY_100: Rows = [
  ...lookups100('texture2D', 'vec4 sampler2D vec2', 'vec2'),
  ...lookups100('texture2DProj', 'vec4 sampler2D vec3', 'vec2'),
  ...lookups100('texture2DProj', 'vec4 sampler2D vec4', 'vec2'),
  ...lookups100('textureCube', 'vec4 samplerCube vec3', 'vec3'),
];

/** `without` matches the variants that the sampler lacks. */
function lookups300(name: string, start: string, slope: string, without = /^$/): Rows {
  const variants = [
    ['plain', '', ''],
    ['bias', '', ' float'],
    ['lod', 'Lod', ' float'],
    ['grad', 'Grad', ` ${slope} ${slope}`],
    ['offset', 'Offset', ` i${slope}`],
    ['offset bias', 'Offset', ` i${slope} float`],
    ['lod offset', 'LodOffset', ` float i${slope}`],
    ['grad offset', 'GradOffset', ` ${slope} ${slope} i${slope}`],
  ];
  return variants
    .filter(([variant]) => !without.test(variant))
    .map(([, suffix, rest]) => [name + suffix, start + rest]);
}

const ONLY_300: Rows = [
  ['sinh cosh tanh asinh acosh atanh trunc round roundEven interpolateAtCentroid', 'F F'],
  ['abs sign', 'I I'],
  ['modf', 'F F &F'],
  ['min max', 'I I I', 'I I int', 'U U U', 'U U uint'],
  ['clamp', 'I I I I', 'I I int int', 'U U U U', 'U U uint uint'],
  ['mix', 'F F F B'],
  ['isnan isinf', 'B F'],
  ['floatBitsToInt', 'I F'],
  ['floatBitsToUint', 'U F'],
  ['intBitsToFloat', 'F I'],
  ['uintBitsToFloat', 'F U'],
  ['packSnorm2x16 packUnorm2x16 packHalf2x16', 'uint vec2'],
  ['unpackSnorm2x16 unpackUnorm2x16 unpackHalf2x16', 'vec2 uint'],
  ['outerProduct', 'MAT COLUMN ROW'],
  ['transpose', 'TRANSPOSED MAT'],
  ['determinant', 'float SQUARE'],
  ['inverse', 'SQUARE SQUARE'],
  [
    'textureSize',
    ...['gsampler2D', 'gsamplerCube', 'sampler2DShadow', 'samplerCubeShadow'].map((s) => `ivec2 ${s} int`),
  ],
  ['textureSize', ...['gsampler3D', 'gsampler2DArray', 'sampler2DArrayShadow'].map((s) => `ivec3 ${s} int`)],
  ['texelFetch', 'gvec4 gsampler2D ivec2 int', 'gvec4 gsampler3D ivec3 int', 'gvec4 gsampler2DArray ivec3 int'],
  ['texelFetchOffset', 'gvec4 gsampler2D ivec2 int ivec2', 'gvec4 gsampler3D ivec3 int ivec3'],
  ['texelFetchOffset', 'gvec4 gsampler2DArray ivec3 int ivec2'],
  ...lookups300('texture', 'gvec4 gsampler2D vec2', 'vec2'),
  ...lookups300('texture', 'gvec4 gsampler3D vec3', 'vec3'),
  ...lookups300('texture', 'gvec4 gsamplerCube vec3', 'vec3', /offset/),
  ...lookups300('texture', 'gvec4 gsampler2DArray vec3', 'vec2'),
  ...lookups300('texture', 'float sampler2DShadow vec3', 'vec2'),
  ...lookups300('texture', 'float samplerCubeShadow vec4', 'vec3', /offset|lod/),
  ...lookups300('texture', 'float sampler2DArrayShadow vec4', 'vec2', /bias|lod|^offset/),
  ...lookups300('textureProj', 'gvec4 gsampler2D vec3', 'vec2'),
  ...lookups300('textureProj', 'gvec4 gsampler2D vec4', 'vec2'),
  ...lookups300('textureProj', 'gvec4 gsampler3D vec4', 'vec3'),
  ...lookups300('textureProj', 'float sampler2DShadow vec4', 'vec2'),
  ['interpolateAtSample', 'F F int'],
  ['interpolateAtOffset', 'F F vec2'],
  ['pixelLocalLoadANGLE', 'gvec4 gpixelLocalANGLE'],
  ['pixelLocalStoreANGLE', 'void gpixelLocalANGLE gvec4'],
];

function signaturesOf(name: string, overload: string): Signature[] {
  const words = overload.split(' ');
  const choices = words.map((word) => FAMILIES[word.replace('&', '')] ?? [word]);
  return Array.from({ length: Math.max(...choices.map(({ length }) => length)) }, (_, n) => {
    const [returns, ...types] = choices.map((names) => keywordType(names[n] ?? names[0]) as Type);
    const parameters = types.map((type, at) => ({ type, direction: words[at + 1][0] === '&' ? 'out' : 'in' }) as const);
    return { kind: 'function', name, returns, parameters, isBuiltIn: true };
  });
}

function overloadsByName(rows: Rows): Map<string, string[]> {
  const table = new Map<string, string[]>();
  for (const [names, ...overloads] of rows)
    for (const name of names.split(' ')) cached(table, name, () => []).push(...overloads);
  return table;
}

const OVERLOADS: Record<number, Map<string, string[]>> = {
  100: overloadsByName([...IN_BOTH, ...ONLY_100]),
  300: overloadsByName([...IN_BOTH, ...ONLY_300]),
};

export const builtInFunctionNames = (version: number): string[] => [...OVERLOADS[version].keys()];

const signatures = new WeakMap<string[], Signature[]>();

/** None for a name that is not built in. A shader calls few of them, so each name's are made at its first use. */
export function builtInFunctions(name: string, version: number): Signature[] {
  const overloads = OVERLOADS[version].get(name);
  if (!overloads) return [];
  return cached(signatures, overloads, () =>
    overloads
      .flatMap((overload) => signaturesOf(name, overload))
      .filter(({ parameters }) => parameters.every(({ type }) => keywordType(typeName(type), version))),
  );
}

const DEPTH_RANGE = structType(
  'gl_DepthRangeParameters',
  ['near', 'far', 'diff'].map((name) => ({ kind: 'member', name, type: numericType('float') })),
);

const VARIABLES: [qualifier: string, type: string, names: string][] = [
  ['in', 'vec4', 'FragCoord'],
  ['in', 'vec2', 'PointCoord SamplePosition'],
  ['in', 'bool', 'FrontFacing'],
  ['in', 'int', 'VertexID InstanceID DrawID BaseVertex BaseInstance SampleID'],
  ['in', 'uint', 'ViewID_OVR'],
  ['in', 'int[]', 'SampleMaskIn'],
  ['out', 'vec4', 'Position FragColor SecondaryFragColorEXT'],
  ['out', 'float', 'PointSize FragDepth FragDepthEXT'],
  ['out', 'vec4[]', 'FragData SecondaryFragDataEXT'],
  ['out', 'float[]', 'ClipDistance CullDistance'],
  ['out', 'int[]', 'SampleMask'],
  ['uniform', 'int', 'NumSamples'],
  ['uniform', DEPTH_RANGE.name, 'DepthRange'],
  ['const', 'int', 'MaxVertexAttribs MaxVertexUniformVectors MaxVaryingVectors MaxVertexOutputVectors'],
  ['const', 'int', 'MaxFragmentInputVectors MaxFragmentUniformVectors MaxDrawBuffers MaxDualSourceDrawBuffersEXT'],
  ['const', 'int', 'MaxVertexTextureImageUnits MaxCombinedTextureImageUnits MaxTextureImageUnits MaxSamples'],
  ['const', 'int', 'MinProgramTexelOffset MaxProgramTexelOffset'],
  ['const', 'int', 'MaxClipDistances MaxCullDistances MaxCombinedClipAndCullDistances'],
];

/** The variables, and the one structure that has a name. */
export const BUILT_IN_NAMES = new Map<string, Variable | typeof DEPTH_RANGE>([
  [DEPTH_RANGE.name, DEPTH_RANGE],
  ...VARIABLES.flatMap(([qualifier, typeText, names]) => {
    const element = keywordType(typeText.replace('[]', '')) ?? DEPTH_RANGE;
    const type: Type = typeText.endsWith('[]') ? { kind: 'array', element } : element;
    return names.split(' ').map((word): [string, Variable] => {
      const name = `gl_${word}`;
      return [name, { kind: 'variable', name, type, qualifiers: [qualifier], isBuiltIn: true }];
    });
  }),
]);
