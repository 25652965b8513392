// The code for each kind of parameter within a hook. There, `a0`, `a1`... are the arguments, `n` is their count, `c`
// the live context, `tape` the recording, `w` its stream writer, and `$` is injected/hooks/runtime.ts.

import type { GlFunction } from '../../core/api/functions.ts';
import type { Param } from '../../core/api/kinds.ts';
import { ARRAY_TYPES } from '../../core/format/layout.ts';

export interface ArgumentCode {
  /** A statement that converts the argument in place. */
  convert: string;
  /** An expression for the value that the state model takes. */
  model: string;
  /** A statement that runs before the record is opened. */
  prepare?: string;
  /** A statement that writes the value. */
  write: string;
}

const SCALARS: Partial<Record<Param['wire'], { convert: (arg: string) => string; writer: string }>> = {
  i32: { convert: (arg) => `${arg} | 0`, writer: 'word' },
  u32: { convert: (arg) => `${arg} >>> 0`, writer: 'word' },
  f32: { convert: (arg) => `+${arg}`, writer: 'float' },
  f64: { convert: (arg) => `$.toInteger(${arg})`, writer: 'double' },
  bool: { convert: (arg) => `!!${arg}`, writer: 'word' },
  string: { convert: (arg) => `String(${arg})`, writer: 'string' },
};

function codeAt(fn: GlFunction, position: number): ArgumentCode {
  const { params } = fn;
  const param = params[position];
  const arg = `a${position}`;
  const named = (name: string, otherwise = '0'): string => {
    const at = params.findIndex((other) => other.name === name);
    return at < 0 ? otherwise : `a${at}`;
  };
  const following = (kind: Param['kind']): string | undefined => {
    const at = params.findIndex((other, n) => n > position && other.kind === kind);
    return at < 0 ? undefined : `a${at}`;
  };
  const offset = following('dataOffset') ?? '0';
  const length = following('dataLength') ?? '0';
  const data = (model: string): ArgumentCode => ({ convert: '', model, write: `$.writeData(w, ${model});` });

  switch (param.kind) {
    case 'object':
      return {
        convert: '',
        model: `$.modelOf(${arg}, '${param.of}')`,
        write: `w.word(tape.idOf(${arg}, '${param.of}'));`,
      };
    case 'strings':
      return { convert: `${arg} = Array.from(${arg}, String);`, model: arg, write: `w.json(${arg});` };
    case 'list': {
      // Browsers refuse an empty list even for no draws.
      const draws = following('drawCount');
      const most = draws ? `Math.max(${draws}, 1)` : (param.limit ?? 'Infinity');
      return {
        convert: '',
        model: arg,
        write: `$.writeList(w, ${ARRAY_TYPES.indexOf(param.of)}, ${arg}, ${offset}, ${length}, ${most});`,
      };
    }
    case 'bytes':
      return data(`$.dataOf(${arg}, ${offset}, ${length}, Infinity)`);
    case 'pixels': {
      const transfer = param.written ? 'pack' : named('depth', '') ? 'unpack3D' : 'unpack2D';
      const layout = [named('width'), named('height'), named('depth', '1'), named('format'), named('type')];
      return data(`$.dataOf(${arg}, ${offset}, 0, $.transferByteLength(c.state, '${transfer}', ${layout}))`);
    }
    case 'plainArray':
      return data(`$.plainArrayOf(${arg})`);
    case 'image':
      return {
        convert: '',
        model: `$.uploadShapeOf(c, ${arg})`,
        prepare: `const image = $.readUpload(c, tape, { ${params.map(({ name }, n) => `${name}: a${n}`)} });`,
        write: 'w.image(image);',
      };
    default: {
      const scalar = SCALARS[param.wire];
      if (!scalar)
        throw new Error(`${fn.name} has a parameter of the kind ${param.kind}, which only a result can have.`);
      const converted = param.optional ? `n > ${position} ? ${scalar.convert(arg)} : 0` : scalar.convert(arg);
      return { convert: `${arg} = ${converted};`, model: arg, write: `w.${scalar.writer}(${arg});` };
    }
  }
}

export const argumentCode = (fn: GlFunction): ArgumentCode[] => fn.params.map((_, position) => codeAt(fn, position));

export function resultCode({ result }: GlFunction): string {
  if (!result) return '';
  if (result.kind === 'object') return `w.word(tape.idOfNew(result, '${result.of}'));`;
  if (result.kind === 'linkReport') return 'w.json($.reportLink(c, a0));';
  if (result.kind === 'answer') return 'w.json($.describeAnswer(result));';
  return result.kind === 'bool' ? 'w.word(!!result);' : `w.${SCALARS[result.wire]?.writer}(result);`;
}

const TYPE_TESTS: Partial<Record<Param['kind'], string>> = {
  bytes: '$.isBytes',
  pixels: '$.isBytes',
  image: '$.isImage',
  plainArray: 'Array.isArray',
};

/** An expression that holds when GL takes this overload, given that it took none of those before it. */
export function overloadTest(fn: GlFunction, required: number, overloads: GlFunction[]): string {
  const lengthsDiffer = overloads.some(({ params }) => params.length < required);
  const tests = fn.params.flatMap(({ kind }, n) => (TYPE_TESTS[kind] ? `${TYPE_TESTS[kind]}(a${n})` : []));
  return [...(lengthsDiffer ? [`n >= ${required}`] : []), ...tests].join(' && ');
}
