// The shaders read the inspection's own arrays from textures, so a mesh of any size needs no work on this thread.

import { PRIMITIVE } from '../../../../analysis/mesh/inspection.ts';

export const SHAPE = { faces: 0, edges: 1, corners: 2, normals: 3 };
export const PAINT = { plain: 0, facing: 1, attribute: 2, number: 3 };
export const TEXTURE_WIDTH = 8192;

const HEAD = `#version 300 es
precision highp float; precision highp int;
${Object.entries({ ...SHAPE, ...PAINT, ...PRIMITIVE })
  .map(([name, value]) => `const int ${name.toUpperCase()}_ = ${value};`)
  .join(' ')}
uniform int shape, paint;`;

export const VERTEX_SHADER = `${HEAD}
uniform highp usampler2D primitives, flags;
uniform highp isampler2D invocations;
uniform highp sampler2D positions, colors, normals;
uniform mat4 toRoom, camera;
uniform vec4 sphere, colorLow, colorRange, plain, front, back, culled;
uniform int corners, first, every, hidden;
uniform bool divides, hasNormals;
uniform float pointSize, normalLength, windingSign;
out vec4 color;
out vec3 weights;

#define AT(n) ivec2((n) % ${TEXTURE_WIDTH}, (n) / ${TEXTURE_WIDTH}), 0

int invocationOf(int primitive, int corner) {
  int row = int(texelFetch(primitives, AT(primitive * corners + corner % corners)).r);
  return texelFetch(invocations, AT(row)).r;
}

vec3 placeOf(int invocation) {
  vec4 place = toRoom * texelFetch(positions, AT(invocation));
  return ((divides ? place.xyz / place.w : place.xyz) - sphere.xyz) / sphere.w;
}

void main() {
  bool isLines = shape == EDGES_ || shape == NORMALS_;
  int each = isLines ? corners * 2 : corners;
  int primitive = first + gl_VertexID / each * every;
  int step = gl_VertexID % each;
  int corner = shape == EDGES_ ? (step + 1) / 2 : shape == NORMALS_ ? step / 2 : step;
  int invocation = invocationOf(primitive, corner);
  int kind = int(texelFetch(flags, AT(primitive)).r);
  int face = (kind & CULLED_) != 0 ? CULLED_ : kind & (FRONT_ | BACK_);
  vec3 a = placeOf(invocationOf(primitive, 0)), b = placeOf(invocationOf(primitive, 1)), c = placeOf(invocationOf(primitive, 2));
  vec3 across = cross(b - a, c - a);
  vec3 normal = dot(across, across) > 0. ? normalize(across) : vec3(0);
  vec3 place = corner % corners == 0 ? a : corner == 1 ? b : c;
  if (shape == NORMALS_) {
    vec3 given = texelFetch(normals, AT(invocation)).xyz;
    place = hasNormals ? place : (a + b + c) / 3.;
    if (step % 2 == 1) place += (hasNormals ? given : normal * windingSign) * normalLength;
  }
  bool isWhole = all(lessThan(abs(a) + abs(b) + abs(c), vec3(1e30)));
  bool isShown = (face & hidden) == 0;
  gl_Position = isShown && (isWhole || shape == CORNERS_) ? camera * vec4(place, 1) : vec4(0, 0, 2, 1);
  gl_PointSize = pointSize;
  weights = vec3(equal(ivec3(corner), ivec3(0, 1, 2)));

  if (paint == NUMBER_) {
    color = vec4((ivec4(primitive + 1) >> ivec4(0, 8, 16, 24)) & 255) / 255.;
    return;
  }
  color = paint == ATTRIBUTE_ ? vec4(((texelFetch(colors, AT(invocation)) - colorLow) / colorRange).rgb, 1)
    : paint == PLAIN_ || face == 0 ? plain : face == CULLED_ ? culled : face == FRONT_ ? front : back;
  vec3 toEye = -normalize(vec3(camera[0].w, camera[1].w, camera[2].w));
  if (shape == FACES_ && corners == 3 && paint == FACING_) color.rgb *= .55 + .45 * abs(dot(normal, toEye));
}`;

export const FRAGMENT_SHADER = `${HEAD}
uniform float edges;
in vec4 color;
in vec3 weights;
out vec4 pixel;

void main() {
  pixel = paint == NUMBER_ ? floor(color * 255. + .5) / 255. : color;
  if (shape == CORNERS_ && length(gl_PointCoord - .5) > .5) discard;
  if (edges == 0.) return;
  vec3 perPixel = fwidth(weights);
  vec3 toEdge = weights / max(perPixel, 1e-6);
  // Edges fade as triangles shrink to a few pixels, where they would hide the faces.
  float strength = edges * (1. - smoothstep(.06, .3, min(perPixel.x, min(perPixel.y, perPixel.z))));
  pixel.rgb *= 1. - strength * (1. - smoothstep(.3, 1.2, min(toEdge.x, min(toEdge.y, toEdge.z))));
}`;
