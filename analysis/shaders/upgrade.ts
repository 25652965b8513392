import { isGlsl3, plainSource, withDeclarations } from './source-text.ts';

export type Stage = 'vertex' | 'fragment';

const CORE_EXTENSIONS = 'GL_(OES_standard_derivatives|EXT_(frag_depth|shader_texture_lod|draw_buffers))';
/** Names that GLSL ES 1.00 leaves free, and 3.00 takes. */
const NEW_WORDS =
  'layout|centroid|smooth|case|uint|uvec[234]|sample|filter|active|common|partition|patch|resource|coherent|restrict';
const NEW_FUNCTIONS =
  'texture(Size|Lod|Proj|Grad|Offset)?|texelFetch|inverse|transpose|determinant|outerProduct|round|roundEven|trunc|modf|a?(sin|cos|tan)h|isnan|isinf';

/** Functions, and not macros, since a shader may have a variable named `texture`. */
function lookups(stage: Stage): string {
  const shapes = [
    ['2D', 'sampler2D', 'vec2', 'texture'],
    ['2DProj', 'sampler2D', 'vec3', 'textureProj'],
    ['2DProj', 'sampler2D', 'vec4', 'textureProj'],
    ['Cube', 'samplerCube', 'vec3', 'texture'],
  ];
  return shapes
    .flatMap(([name, sampler, place, lookup]) => {
      const slope = name === 'Cube' ? 'highp vec3' : 'highp vec2';
      const variants = [
        ['', '', ''],
        ['Lod', ', highp float a', ', a'],
        ['Grad', `, ${slope} a, ${slope} b`, ', a, b'],
      ];
      if (stage === 'fragment') variants.push(['', ', highp float a', ', a']);
      return variants.map(
        ([kind, params, args]) =>
          `highp vec4 gltape_texture${name}${kind}(highp ${sampler} s, highp ${place} p${params}) { return ${lookup}${kind}(s, p${args}); }`,
      );
    })
    .join('\n');
}

/** A plain GLSL ES 3.00 source that does the same. */
export function asGlsl3(source: string, stage: Stage): string {
  const plain = plainSource(source);
  if (isGlsl3(plain)) return plain;
  const outputs = [...plain.matchAll(/\bgl_FragData\s*\[\s*(\d*)/g)].map(([, index]) => Number(index) + 1);
  const body = plain
    .replace(new RegExp(`^\\s*#\\s*(version|extension\\s+${CORE_EXTENSIONS})\\b.*`, 'gm'), '')
    .replace(new RegExp(`\\b${CORE_EXTENSIONS}\\b`, 'g'), 'GL_ES')
    .replace(/\b__VERSION__\b/g, '100')
    .replace(
      new RegExp(
        `\\b(${NEW_WORDS})\\b|\\b(${NEW_FUNCTIONS})(?=\\s*\\()|(?<=#\\s*define\\s+)(${NEW_FUNCTIONS})\\b`,
        'g',
      ),
      'gltape_own_$&',
    )
    .replace(/\b(texture(?:2D|2DProj|Cube)(?:Lod|Grad)?)(?:EXT)?\b/g, 'gltape_$1')
    .replace(/\battribute\b/g, 'in')
    .replace(/\b(invariant\s+)?varying\b/g, stage === 'vertex' ? '$1out' : 'in')
    .replace(/\bgl_FragDepthEXT\b/g, 'gl_FragDepth')
    .replace(/\bgl_FragColor\b/g, 'gltape_colors[0]')
    .replace(/\bgl_FragData\b/g, 'gltape_colors');
  const colors = body.includes('gltape_colors') ? `out highp vec4 gltape_colors[${Math.max(1, ...outputs)}];` : '';
  return withDeclarations(
    `#version 300 es\n${body}`,
    `${body.includes('gltape_texture') ? lookups(stage) : ''}\n${colors}`,
  );
}
