/** Fragment shaders with the corners of each version of the language. Each compiles, and draws 51, 102, 153, 255. */
export const LANGUAGE_SAMPLES = [
  {
    api: 'webgl',
    source: `#ifdef GL_OES_standard_derivatives
#extension GL_OES_standard_derivatives : enable
#define SLOPE(x) dFdx(x)
#else
#define SLOPE(x) 0.
#endif
#define SCALE(a, b) ((a) * \\
  (b))
precision highp float;
uniform sampler2D texture;
uniform float zero;
const int COUNT = int(max(2., 3.)), LAST = COUNT - 1;
struct smooth { float layout[COUNT]; mat2 uint; };
float start = zero + 1., sample = start * 2.;
float round(float x);
mat2 inverse(mat2 m) { return m; }
void add(inout float sum, in float centroid) { sum += centroid; }
void main() {
  smooth case;
  case.uint = inverse(mat2(1));
  float sum = 0.;
  for (int n = 0; n < COUNT; n++) case.layout[n] = float(n);
  for (int n = 0; n <= LAST; ++n) if (n > 0) add(sum, case.layout[n]); else continue;
  if (sum < 0.) discard;
#line 70
  vec4 black = texture2D(texture, vec2(.5), 1.) + texture2DProj(texture, vec3(1));
  gl_FragData[0] = vec4(SCALE(SLOPE(gl_FragCoord.x), .2), sample * .2, round(sum) * .2 + black.r, case.uint[1].y);
}
float round(float x) { return floor(x + .5); }`,
  },
  {
    api: 'webgl2',
    source: `#version 300 es
#pragma optimize(on)
precision highp float; precision highp int;
#if __VERSION__ >= 300 && (defined(ABSENT) && ABSENT || 0x10 >> 2 == 4)
layout(location = 0) out vec4 color;
#elif ABSENT
#error no
#endif
uniform highp usampler2D counts;
const struct Pair { int a; uvec2 b; } pair = Pair(-7 / 2, uvec2(5u, 0xFFFFFFFFu >> 30));
const mat2x3 wide = mat2x3(mat4(2.)) * mat2(1, 2, 3, 4);
const float[] steps = float[](.2, 4e-1f, .6), other = float[1](wide[1].y);
const uint size = pair.b.y + uint(steps.length());
float[2] both(float x) { return float[2](x, x); }
int both(int x) { return x ^ 1; }
void main(void) {
  float list[size], whole;
  int n = 0, Pair = 2;
  while (bool goes = n < Pair) n++;
  do { float n = modf(float(n), whole); list[0] = n; } while (false);
  switch (both(n)) { case 3: n <<= 1; break; default: discard; }
  for (;;) { if (n-- == 1 || n > 9 ^^ false) break; }
  color = vec4(both(steps[n])[1], steps[1], n > 0 ? 0. : (whole, steps[2]), other[0] - 7. + list[0]);
}`,
  },
];
