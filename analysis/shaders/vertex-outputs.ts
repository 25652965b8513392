import { Declarations } from './declarations.ts';
import { expandedSource } from './preprocess.ts';
import { isGlsl3, plainSource, withDeclarations } from './source-text.ts';

export const POSITION: OutputColumn = { name: 'gl_Position', base: 'float', components: 4 };

/** The uniform that stands in for each of the inputs that one draw of points can't give their true values. */
export const STAND_INS = {
  gl_InstanceID: 'gltape_instance',
  gl_DrawID: 'gltape_draw',
  gl_BaseVertex: 'gltape_baseVertex',
  gl_BaseInstance: 'gltape_baseInstance',
};

/** All that a vertex shader gives besides its position. Throws on a source that it can't read. */
export function otherOutputsOf(source: string, extensions: string[]): OutputColumn[] {
  const expanded = expandedSource(source, extensions);
  const declarations = new Declarations(expanded);
  const outputs = declarations.variables
    .filter(({ qualifiers }) => qualifiers.includes('out') || qualifiers.includes('varying'))
    .flatMap((variable) => declarations.leavesOf(variable) as OutputColumn[]);
  return /\bgl_PointSize\b/.test(expanded)
    ? [{ name: 'gl_PointSize', base: 'float', components: 1 }, ...outputs]
    : outputs;
}

export const glslTypeOf = ({ base, components }: OutputColumn): string =>
  components === 1 ? base : `${base === 'float' ? '' : base[0]}vec${components}`;

/**
 * A program that runs a page's vertex shader, and the varyings that capture `columns` from it. They are copies, since
 * transform feedback takes no structure and no element of an array.
 */
export function feedbackProgram(
  source: string,
  columns: OutputColumn[],
): { vertex: string; fragment: string; varyings: string[] } {
  const modern = isGlsl3(source);
  const body = plainSource(source)
    .replace(/\bmain\b/g, 'gltape_main')
    .replace(/\bgl_(InstanceID|DrawID|BaseVertex|BaseInstance)\b/g, (name) => STAND_INS[name as keyof typeof STAND_INS])
    // Transform feedback is refused while there are several views.
    .replace(/\blayout\s*\(\s*num_views\b[^)]*\)\s*in\s*;/g, '')
    .replace(/\bgl_ViewID_OVR\b/g, '0u');
  const varyings = columns.map((column, n) => (column.name === POSITION.name ? column.name : `gltape_output${n}`));
  const copied = [...columns.entries()].filter(([, { name }]) => name !== POSITION.name);
  const vertex = [
    withDeclarations(body, `uniform highp int ${Object.values(STAND_INS).join(', ')};`),
    ...copied.map(([n, column]) => `${modern ? 'flat out' : 'varying'} highp ${glslTypeOf(column)} ${varyings[n]};`),
    // A shader that is there for transform feedback alone may never mention its position.
    `void main() { gl_Position = vec4(0.); gltape_main(); ${copied.map(([n, { name }]) => `${varyings[n]} = ${name};`).join(' ')} }`,
  ].join('\n');
  return { vertex, fragment: `${modern ? '#version 300 es\n' : ''}void main() {}`, varyings };
}

/** One output of the vertex shader. A matrix has one for each column, and an array for each element. */
export interface OutputColumn {
  name: string;
  base: 'float' | 'int' | 'uint';
  components: number;
}
