// Writes one hook for each function of the API table. A hook of its own, with fixed parameters, is what lets the
// JavaScript engine inline it and keep its arguments out of the heap; pages forbid making code at run time.

import { FUNCTIONS, type GlFunction, paints, readsFramebuffer } from '../../core/api/functions.ts';
import { headerOf } from '../../core/format/layout.ts';
import { LIVE_RULES } from '../../injected/tracking/live-rules.ts';
import { argumentCode, overloadTest, resultCode } from './hook-arguments.ts';

const requiredCount = ({ params }: GlFunction): number => params.filter(({ optional }) => !optional).length;

/** Runs `body` for the overload that GL took, with its arguments converted as GL converted them. */
function byOverload(overloads: GlFunction[], body: (fn: GlFunction) => string): string {
  const branches = overloads.map((fn, n) => {
    const required = requiredCount(fn);
    // WebGL 1 has none of the optional parameters, and ignores what is passed for them.
    const count =
      required < fn.params.length ? `n = c.state.webgl2 ? Math.min(n, ${fn.params.length}) : ${required};` : '';
    const conversions = argumentCode(fn).map(({ convert }) => convert);
    const block = `{ ${count} ${conversions.join(' ')} ${body(fn)} }`;
    return n === overloads.length - 1 ? block : `if (${overloadTest(fn, required, overloads)}) ${block}`;
  });
  return branches.join(' else ');
}

function trackCode(fn: GlFunction): string {
  const models = argumentCode(fn).map(({ model }) => model);
  if (fn.result?.kind === 'object') return `$.adopt(c, '${fn.result.of}', result, [${models}]);`;
  return `rule(${['c.state', ...models]});`;
}

function recordCode(fn: GlFunction): string {
  const number = FUNCTIONS.indexOf(fn);
  const codes = argumentCode(fn);
  const variable = requiredCount(fn) < fn.params.length;
  const writes = codes.map(({ write }, n) => (fn.params[n].optional ? `if (n > ${n}) ${write}` : write));
  return `${codes.map(({ prepare }) => prepare ?? '').join(' ')}
    if (tape.stacks) tape.writeStack();
    const w = tape.stream;
    w.open(${variable ? `${headerOf(number, 0)} | (n << 12)` : headerOf(number, fn.params.length)});
    ${writes.join(' ')} ${resultCode(fn)}
    w.close();
    tape.calls++;`;
}

function hookSource(name: string, overloads: GlFunction[]): string {
  const [fn] = overloads;
  const args = Array.from({ length: Math.max(...overloads.map(({ params }) => params.length)) }, (_, n) => `a${n}`);
  const tracked = fn.coreName in LIVE_RULES || fn.result?.kind === 'object';
  const takesImage = overloads.some(({ params }) => params.some(({ kind }) => kind === 'image'));
  const enter =
    paints(fn) || readsFramebuffer(fn) ? 'enterCanvas(c)' : takesImage ? 'enterUpload(c, arguments)' : 'enter(c)';
  const helper = (helperName: string, body: (fn: GlFunction) => string): string =>
    `const ${helperName} = (${['c', 'tape', 'n', 'result', ...args]}) => {
      try { ${byOverload(overloads, body)} } catch (error) { $.fault(c, error); }
    };`;
  const passed = ['c', 'tape', 'arguments.length', 'result', ...args];

  return `${name}: (native) => {
    ${fn.coreName in LIVE_RULES ? `const rule = $.LIVE_RULES.${fn.coreName};` : ''}
    ${tracked ? helper('track', trackCode) : ''}
    ${helper('record', recordCode)}
    return { hook(${args}) {
      ${tracked || paints(fn) ? '' : 'if (!$.active.recording) return native.apply(this, arguments);'}
      const c = $.contextOf(this);
      if (!c) return native.apply(this, arguments);
      const tape = $.${enter};
      const result = native.apply(this, arguments);
      ${tracked ? `track(${passed});` : ''}
      if (tape) record(${passed});
      ${paints(fn) ? '$.painted(c, tape);' : ''}
      return result;
    } }.hook;
  }`;
}

export function hooksSource(runtimePath: string): string {
  const byName = new Map<string, GlFunction[]>();
  for (const fn of FUNCTIONS) if (fn.category !== 'event') byName.set(fn.name, [...(byName.get(fn.name) ?? []), fn]);
  const hooks = [...byName].map(([name, overloads]) => hookSource(name, overloads));
  return `import * as $ from ${JSON.stringify(runtimePath)};\nexport const HOOKS = {\n${hooks.join(',\n')}\n};\n`;
}
