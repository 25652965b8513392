// A page's fragment shader, changed to tell something about itself.

import * as GL from '../../core/api/gl.ts';
import { FRAGMENT_PREAMBLE } from '../../core/api/helper-shaders.ts';
import type { Link } from '../../core/state/model/objects.ts';
import type { Probe } from './probe.ts';
import { withDeclarations } from './source-text.ts';
import { Statements } from './statements.ts';
import { asGlsl3 } from './upgrade.ts';

export const fragmentSourceOf = (link: Link): string =>
  link.shaders.find(({ shader }) => shader.type === GL.FRAGMENT_SHADER)?.source ?? '';

export const mayDiscard = (source: string): boolean => /\bdiscard\b/.test(source);

/** Its outputs become plain variables, and its `main` a function, so that `tail` can bring its own. */
function withOwnMain(source: string, declarations: string, tail: string): string {
  const body = asGlsl3(source, 'fragment')
    .replace(/\bmain\b/g, 'gltape_main')
    .replace(/(\blayout\s*\([^)]*\)\s*)?\bout\s+(?=[\w\s,[\]]+;)(?![^;]*\bgl_FragDepth\b)/g, '');
  return `${withDeclarations(body, declarations)}\n${tail}`;
}

const COUNTING = 'layout(location = 0) out highp vec4 gltape_count;';

/** Gives one 255th for each fragment. With a source, it also discards and sets its depth as that does. */
export const countingShader = (source?: string): string =>
  source && /\b(discard|gl_FragDepth(EXT)?)\b/.test(source)
    ? withOwnMain(source, '', `${COUNTING} void main() { gltape_main(); gltape_count = vec4(1. / 255.); }`)
    : `${FRAGMENT_PREAMBLE}${COUNTING} void main() { gltape_count = vec4(1. / 255.); }`;

/** The types that can be probed. A probe's second output is a place in this list, from 1. */
export const PROBED_TYPES = (['float', 'int', 'uint', 'bool'] as const).flatMap((base) =>
  [1, 2, 3, 4].map(
    (components): NonNullable<Probe['type']> => ({
      name: components === 1 ? base : `${base === 'float' ? '' : base[0]}vec${components}`,
      base,
      components,
    }),
  ),
);

/** Overloads let the compiler find the expression's type. */
const PROBE_FUNCTIONS = PROBED_TYPES.map(({ name, base, components }, n) => {
  const bits = base === 'float' ? 'floatBitsToUint(value)' : 'value';
  return `void gltape_probe(${base === 'bool' ? '' : 'highp '}${name} value) {
    if (gltape_discarded) return;
    gltape_bits = uvec4(${bits}${', 0u'.repeat(4 - components)}); gltape_type = ${n + 1}u;
  }`;
}).join('\n');

/** Gives an expression's bits as of a line, and its type. A fragment that is discarded later keeps its value. */
export function probingShader(source: string, line: number, expression: string, extensions: string[]): string {
  if (!/^[\w\s.,()[\]+\-*/<>=!&|?:%^~]+$/.test(expression))
    throw new RangeError('What is probed has to be a variable or an expression.');
  const probed = new Statements(source, extensions).withStatement(
    line,
    `gltape_probe(${expression.replace(/\s+/g, ' ')});`,
  );
  return withOwnMain(
    probed.replace(/\bdiscard\b/g, 'gltape_discarded = true'),
    `highp uvec4 gltape_bits = uvec4(0); highp uint gltape_type = 0u; bool gltape_discarded = false;\n${PROBE_FUNCTIONS}`,
    `layout(location = 0) out highp uvec4 gltape_value; layout(location = 1) out highp uvec4 gltape_kind;
    void main() {
      gltape_main();
      if (gltape_discarded && gltape_type == 0u) discard;
      gltape_value = gltape_bits; gltape_kind = uvec4(gltape_type, 1, 0, 0);
    }`,
  );
}
