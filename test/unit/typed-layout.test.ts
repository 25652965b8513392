import fc from 'fast-check';
import { expect, test } from 'vitest';
import { enumName } from '../../core/api/enum-names.ts';
import { layoutText, parseLayout } from '../../devtools-panel/model/buffer/typed-layout.ts';

const read = (text) =>
  parseLayout(text).map(
    ({ name, size, type, normalized, offset, step }) =>
      `${name} ${size}×${enumName(type)}${normalized ? ' normalized' : ''} @${offset}/${step}`,
  );

test.each([
  'vec3 position, vec3 normal, ubyte4 color normalized',
  ' VEC3 position ;\r\n vec3\tnormal;\r\n normalised UByte4 color;\r\n',
  '\ufeff“vec3\u00a0position， vec3 normal\u200b, unorm8x4 color”',
  'position: float32x3, normal: vec3f, color: unorm8x4,',
  'position 3 floats at 0, normal 3 floats at 12, color 4 normalized unsigned bytes at 24, stride 28 bytes',
  'position: 3 × FLOAT, stride 28, offset 0\nnormal: 3 x gl.FLOAT, offset=0xC\ncolor: 4xGL_UNSIGNED_BYTE, normalized',
  'typedef struct Vertex {\n  GLfloat position[3]; // x, y, z\n  glm::vec3 normal; /* unit;\n */\n  unsigned char color[4] normalized;\n} Vertex;',
  '#version 300 es\nprecision highp float;\nuniform mat4 view;\nlayout(location = 0) in highp vec3 position;\nattribute vec3 normal;\nin u8vec4 color normalized;',
  'float3 position, normal; uint8_t[4] color norm',
])('reads the interleaved vertex from %j', (text) => {
  expect(read(text)).toEqual([
    'position 3×FLOAT @0/28',
    'normal 3×FLOAT @12/28',
    'color 4×UNSIGNED_BYTE normalized @24/28',
  ]);
});

test.each([
  ['float x, y', ['x 1×FLOAT @0/8', 'y 1×FLOAT @4/8']],
  ['float u, v', ['u 1×FLOAT @0/8', 'v 1×FLOAT @4/8']],
  ['vec2, half2', ['field 0 2×FLOAT @0/12', 'field 1 2×HALF_FLOAT @8/12']],
  // sizeof and offsetof of the same struct in C.
  ['char a; float b; short c', ['a 1×BYTE @0/12', 'b 1×FLOAT @4/12', 'c 1×SHORT @8/12']],
  ['pad 4, short2 a, padding 8 bytes, uint32 b, skip 4', ['a 2×SHORT @4/24', 'b 1×UNSIGNED_INT @16/24']],
  ['offset 1,024; vec2 offset; ivec2 stride', ['offset 2×FLOAT @1024/16', 'stride 2×INT @1032/16']],
  ['vec3 a, vec2 b @9600, stride 0', ['a 3×FLOAT @0/12', 'b 2×FLOAT @9600/8']],
  ['mat2x3 m', ['m[0] 3×FLOAT @0/24', 'm[1] 3×FLOAT @12/24']],
  ['float w[6]', ['w[0] 4×FLOAT @0/24', 'w[1] 2×FLOAT @16/24']],
  ['n: 4 × INT_2_10_10_10_REV normalized', ['n 4×INT_2_10_10_10_REV normalized @0/4']],
  ['Uint16Array constructor', ['constructor 1×UNSIGNED_SHORT @0/2']],
])('places %j', (text, fields) => expect(read(text)).toEqual(fields));

test.each([
  ['// nothing', /has no field/],
  ['vec5 position', /^"vec5" is no type/],
  ['position: flaot3', /^"flaot3" is no type/],
  ['double x', /64 bits/],
  ['vec3 position vec3 normal', /^Put a comma between "position" and "vec3"/],
  ['vec3 a @ -4', /^The offset must be a whole number .* not "-4"/],
  ['vec3 a, stride 1.5', /^The stride must be a whole number/],
  ['vec3 a, stride', /^"stride" needs a number/],
  ['float a[N]', /^A count must be a whole number/],
  ['float a[0]', /at least 1/],
  ['vec3 a, 3', /needs a type/],
  ['float a[2000000000]', /at most 64 fields/],
  ['vec3 a, vec3 b @9600', /stride of 9,612 bytes is over the limit/],
  ['float a;'.repeat(3000), /at most 20,000 characters/],
])('refuses bad layout %#', (text, message) => expect(() => parseLayout(text)).toThrow(message));

test('a layout that is written reads back the same', () => {
  const type = fc.constantFrom(
    'float',
    'vec3',
    'half2',
    'byte3',
    'unorm8x4',
    'snorm16',
    'ivec4',
    'uint',
    'int_2_10_10_10',
  );
  const name = fc.constantFrom('position', 'uv2', 'offset', 'i', 'half');
  const field = fc.tuple(type, name, fc.nat(5000), fc.integer({ min: 1, max: 255 }));
  fc.assert(
    fc.property(fc.array(field, { minLength: 1, maxLength: 6 }), (fields) => {
      const text = fields.map(([type, name, at, stride]) => `${type} ${name} @${at} stride ${stride}`).join(';');
      expect(read(layoutText(parseLayout(text)))).toEqual(read(text));
    }),
    { seed: 1 },
  );
});
