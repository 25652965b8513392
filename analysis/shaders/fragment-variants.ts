// A page's fragment shader, changed to tell something about itself.

import { FRAGMENT_PREAMBLE } from '../../core/api/helper-shaders.ts';
import { cached } from '../../core/collections/cached.ts';
import { GlslError, orGlslError } from '../../core/glsl/language/glsl-error.ts';
import { spell } from '../../core/glsl/preprocessor/tokens.ts';
import { Rewriter } from '../../core/glsl/rewriter.ts';
import { mentions, readExpressionAt, type Shader } from '../../core/glsl/shader.ts';
import { type Node, nodesIn } from '../../core/glsl/tree/nodes.ts';
import { printable } from '../../core/text/printable.ts';
import type { Probe } from './probe.ts';
import { insertAt, probeSiteAt } from './probe-sites.ts';
import { shaderFrom } from './sources.ts';
import { asGlsl3 } from './upgrade.ts';

const discardsOf = ({ globals }: Shader): Node[] => nodesIn(globals).filter(({ kind }) => kind === 'discard');

/** In GLSL ES 3.00, with its outputs as plain variables, so that others can take their place. */
export function withoutOutputs(shader: Shader): Rewriter {
  const rewriter = new Rewriter(asGlsl3(shader, 'fragment'));
  for (const global of rewriter.shader.globals) {
    if (global.kind !== 'declaration') continue;
    const { qualifiers, declarators } = global;
    if (declarators.length === 0 && qualifiers[0]?.name === 'invariant') rewriter.replace(global);
    if (!qualifiers.some(({ name }) => name === 'out') || declarators[0]?.variable.isBuiltIn) continue;
    for (const qualifier of qualifiers) if (!qualifier.name.endsWith('p')) rewriter.replace(qualifier);
  }
  return rewriter;
}

const COUNT_OUTPUT = 'layout(location = 0) out highp vec4 gltape_count;';
const COUNT = 'gltape_count = vec4(1.);';

/** Gives 1 for each fragment. */
export const COUNTING_SHADER = `${FRAGMENT_PREAMBLE}${COUNT_OUTPUT} void main() { ${COUNT} }`;

const countingShaders = new WeakMap<Shader, string>();

/** Counts only the fragments that a shader keeps, at the depth that it gives them. */
export const countingShaderFor = (shader: Shader): string =>
  cached(countingShaders, shader, () => {
    if (discardsOf(shader).length === 0 && !mentions(shader, 'gl_FragDepth') && !mentions(shader, 'gl_FragDepthEXT'))
      return COUNTING_SHADER;
    const rewriter = withoutOutputs(shader);
    rewriter.append(COUNT_OUTPUT);
    rewriter.wrapMain('', COUNT);
    return rewriter.print();
  });

export const unprobeable = (expression: string, line: number, reason: string): RangeError =>
  new RangeError(`\`${printable(expression)}\` can't be probed at line ${line}: ${reason}.`);

/**
 * Its first output is an expression's bits as of a line. Its second is 1 where the fragment misses the line, and else 2.
 * `ofDiscarded` gives the same of only those fragments that pass the line and are then discarded.
 */
export function probingShader(
  shader: Shader,
  line: number,
  text: string,
): { source: string; type: NonNullable<Probe['type']>; ofDiscarded?: string } {
  const site = probeSiteAt(shader, line);
  const read = orGlslError(() => readExpressionAt(shader, site, text));
  if (read instanceof GlslError) throw unprobeable(text, line, read.reason);
  const { type } = read.expression;
  if (type.kind !== 'numeric' || type.columns > 1)
    throw unprobeable(text, line, 'it is no scalar or vector; choose a member, an element or a column');

  // The expression goes in first, since it is in the shader's own version of the language.
  const asking = new Rewriter(shader);
  const heading = `void gltape_probe(${type.base === 'bool' ? '' : 'highp '}${type.name} value)`;
  asking.prepend(`${heading};`);
  insertAt(asking, site, `gltape_probe(${spell(read.tokens)});`);

  const asked = shaderFrom(asking.print(), shader.extensions);
  const droppingIf = (condition: string): string => {
    const rewriter = withoutOutputs(asked);
    for (const discard of discardsOf(rewriter.shader)) rewriter.replace(discard, 'gltape_discarded = true;');
    rewriter.prepend('bool gltape_discarded = false;');
    rewriter.append(`layout(location = 0) out highp uvec4 gltape_bits;
    layout(location = 1) out highp uvec4 gltape_reached;
    ${heading} {
      if (gltape_discarded) return;
      gltape_bits = uvec4(${type.base === 'float' ? 'floatBitsToUint(value)' : 'value'}${', 0u'.repeat(4 - type.rows)});
      gltape_reached = uvec4(2);
    }`);
    rewriter.wrapMain('gltape_bits = uvec4(0); gltape_reached = uvec4(1);', `if (${condition}) discard;`);
    return rewriter.print();
  };
  return {
    source: droppingIf('gltape_discarded'),
    type: { name: type.name, base: type.base, components: type.rows },
    ...(discardsOf(shader).length > 0 && { ofDiscarded: droppingIf('!gltape_discarded || gltape_reached.x == 1u') }),
  };
}
