import { positionOfParam } from '../../core/api/arguments.ts';

// Writes a quick hook for each function that a frame calls often. Code of its own, with fixed parameters, is what lets
// the JavaScript engine inline a hook and keep its arguments out of the heap; pages forbid making code at run time.
// In that code `a0`, `a1`... are the arguments, `c` is the live context, `tape` the recording, `w` its stream writer,
// and `$` is injected/hooks/quick.ts.

import { API_TABLE, FUNCTIONS, type GlFunction, paintKindOf, paints } from '../../core/api/functions.ts';
import type { Wire } from '../../core/api/table/kinds.ts';
import { ARRAY_TYPES, headerOf } from '../../core/format/layout.ts';
import { LIVE_RULES } from '../../injected/tracking/live-rules.ts';
import { trackedByKind } from '../../injected/tracking/stamps.ts';

const SCALARS: Partial<Record<Wire, { convert: (arg: string) => string; writer: string }>> = {
  i32: { convert: (arg) => `${arg} | 0`, writer: 'word' },
  u32: { convert: (arg) => `${arg} >>> 0`, writer: 'word' },
  f32: { convert: (arg) => `+${arg}`, writer: 'float' },
  f64: { convert: (arg) => `$.toInteger(${arg})`, writer: 'double' },
  bool: { convert: (arg) => `!!${arg}`, writer: 'word' },
};

interface ArgumentCode {
  /** A statement that replaces an object with what the recorder knows of it. */
  resolve?: string;
  /** An expression for the value that a state rule takes. */
  model: string;
  /** A statement that writes the value. */
  write: string;
}

function argumentCode({ params }: GlFunction, position: number): ArgumentCode {
  const param = params[position];
  const arg = `a${position}`;
  const range = `n > ${position + 1} ? $.toInteger(a${position + 1}) : 0, n > ${position + 2} ? a${position + 2} >>> 0 : 0`;
  if (param.kind === 'object') {
    const quick = param.of in trackedByKind ? `${param.of}Of(${arg}) ??` : '';
    const resolve = `${arg} = ${arg} ? ${quick} $.track(${arg}, '${param.of}') : null;`;
    return { resolve, model: `${arg} && ${arg}.model`, write: `w.word(tape.idOf(${arg}));` };
  }
  if (param.kind === 'bytes') {
    const model = `$.dataOf(${arg}, ${range}, Infinity)`;
    return { model, write: `$.writeData(w, ${model});` };
  }
  if (param.kind === 'list') {
    const addressed = params[position + 1] ? range : '0, 0';
    const write = `$.writeList(w, ${ARRAY_TYPES.indexOf(param.of)}, ${arg}, ${addressed}, ${param.limit ?? Infinity});`;
    return { model: arg, write };
  }
  const { convert, writer } = SCALARS[param.wire] as { convert: (arg: string) => string; writer: string };
  const write = `w.${writer}(${convert(arg)});`;
  return param.optional
    ? { model: `n > ${position} ? ${convert(arg)} : 0`, write: `if (n > ${position}) ${write}` }
    : { model: convert(arg), write };
}

function isQuick({ name, category, params, result, extensions }: GlFunction): boolean {
  if (result || params.length === 0 || (extensions && !API_TABLE[name].sameAs)) return false;
  return (
    (['draw', 'clear', 'bind', 'state', 'uniform'].includes(category) || name === 'bufferSubData') &&
    API_TABLE[name].overloads.length === 1 &&
    params.every(({ kind, wire }) => wire in SCALARS || ['object', 'list', 'bytes'].includes(kind))
  );
}

function hookSource(fn: GlFunction): string {
  const { params } = fn;
  const args = params.map((_, n) => `a${n}`);
  const codes = params.map((_, n) => argumentCode(fn, n));
  const required = params.filter(({ optional }) => !optional).length;
  const isVariable = required < params.length;
  const isTracked = fn.coreName in LIVE_RULES;
  const values = isVariable ? [...args, 'n'] : args;
  const record = `const record = (c, tape, ${values}) => {
    const w = tape.stream;
    w.open(number | ${isVariable ? 'n << 12' : headerOf(0, params.length)});
    ${codes.map(({ write }) => write).join(' ')}
    w.close();
    tape.calls++;
    ${fn.category === 'upload' ? `tape.contents?.wrote(c.state, a${positionOfParam(fn, 'target')} >>> 0);` : ''}
  };`;
  const after = `const after = (owner, ${values}) => {
    const c = $.contextOfReceiver(owner), tape = $.active.recording;
    if (c) try {
      ${codes.map(({ resolve }) => resolve ?? '').join(' ')}
      ${isVariable ? `n = c.state.webgl2 ? Math.min(n, ${params.length}) : ${required};` : ''}
      ${isTracked ? `rule(${['c.state', ...codes.map(({ model }) => model)]});` : ''}
      ${['draw', 'upload'].includes(fn.category) ? `$.active.meter?.called({ fn: $.FUNCTIONS[number], args: [${codes.map(({ model }) => model)}] });` : ''}
      if (tape) record(c, tape, ${values});
      ${paints(fn) ? `$.painted(owner, c, tape, '${paintKindOf(fn)}');` : ''}
    } catch (error) {
      $.fault(c, error);
    }
  };`;

  // The hook itself is kept tiny: a page's function has room to inline only so much, and an inlined hook calls the
  // browser as directly as the page would have.
  return `(native, general, number, rule) => {
    ${record}
    ${after}
    return { hook(${args}) {
      ${fn.category === 'uniform' ? 'if ($.active.editedPrograms) return general.apply(this, arguments);' : ''}
      if ($.active.recording && !$.${paints(fn) ? 'isReadyToPaint' : 'isReady'}(this)) return general.apply(this, arguments);
      native.apply(this, arguments);
      ${isTracked ? '' : `if ($.active.recording${paints(fn) ? ' || $.activity.noted !== this' : ''})`} after(this, ${args}${isVariable ? ', arguments.length' : ''});
    } }.hook;
  }`;
}

export function hooksSource(runtimePath: string): string {
  const hooks = FUNCTIONS.map((fn) => (isQuick(fn) ? hookSource(fn) : ''));
  const readers = Object.keys(trackedByKind).map((kind) => `${kind}: ${kind}Of`);
  return `import * as $ from ${JSON.stringify(runtimePath)};\nconst { ${readers} } = $.trackedByKind;\nexport const QUICK_HOOKS = [\n${hooks.join(',\n')}\n];\n`;
}
