import { QUICK_HOOKS } from 'virtual:hooks';
import { FUNCTIONS, type GlFunction } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { drawBufferLimitsOf } from '../../core/api/limits.ts';
import { enableExtension } from '../../core/state/tracked-rules.ts';
import { guarded } from '../recording/active.ts';
import { deleteLater, deleteNow } from '../tracking/late-deletion.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { LIVE_RULES } from '../tracking/live-rules.ts';
import { type Native, originalsOf, replaceMethod } from '../tracking/natives.ts';
import { linkAwaited, linkBegan, linkDiscarded } from '../tracking/pending-links.ts';
import { releaseCopies, rescueBuffer } from '../tracking/rescued-buffers.ts';
import { contextOf, trackedOf } from '../tracking/stamps.ts';
import { elementUploadHook } from './element-uploads.ts';
import { generalHook } from './general.ts';
import { noticeLayer } from './layers.ts';

type Around = (context: LiveContext, proceed: () => unknown, args: unknown[]) => unknown;

/** Lets the recorder act before and after a function of a context that it knows. */
export const around =
  (act: Around) =>
  (native: Native): Native =>
    ({
      hook(this: unknown, ...args: unknown[]): unknown {
        const context = contextOf(this);
        return context ? act(context, () => native.apply(this, args), args) : native.apply(this, args);
      },
    }).hook;

function adoptExtension(context: LiveContext, name: string, extension: object): void {
  const { gl, state } = context;
  if (state.has(name)) return;
  hookPrototype(Object.getPrototypeOf(extension));
  context.addOwner(extension);
  enableExtension(state, name);
  if (!state.webgl2 && state.has('WEBGL_draw_buffers')) Object.assign(state.limits, drawBufferLimitsOf(gl));
}

const KNOWN_BEFORE_LINK: unknown[] = [GL.COMPLETION_STATUS_KHR, GL.DELETE_STATUS, GL.ATTACHED_SHADERS];

const awaitingLink: Around = (context, proceed, [program]) => {
  const result = proceed();
  guarded(context, () => linkAwaited(trackedOf(program as object)?.model));
  return result;
};

/** `useProgram` does too, and its live rule says so. */
const awaitsLink = (fn: GlFunction): boolean =>
  fn.params[0]?.name === 'program' &&
  (fn.category === 'uniform' || (fn.category === 'getter' && !['isProgram', 'getAttachedShaders'].includes(fn.name)));

/** The few functions that need more than their row of the table says. These run inside the function's hook. */
const SPECIAL: Record<string, Around | undefined> = {
  getError(context, proceed) {
    if (context.gl.isContextLost()) context.heldErrors.clear();
    if (context.heldErrors.size === 0) return proceed();
    // GL keeps one flag for each kind of error, so a new error merges with a held one of its kind.
    context.holdErrors();
    const [error] = context.heldErrors;
    context.heldErrors.delete(error);
    return error;
  },
  getExtension(context, proceed, [name]) {
    const extension = proceed();
    if (extension) guarded(context, () => adoptExtension(context, String(name), extension));
    return extension;
  },
  linkProgram(context, proceed, [program]) {
    guarded(context, () => linkDiscarded(program));
    proceed();
    guarded(context, () => linkBegan(context, program as WebGLProgram));
  },
  deleteProgram(context, proceed, [program]) {
    guarded(context, () => linkDiscarded(program));
    return deleteLater(context, program) ? undefined : proceed();
  },
  getProgramParameter(context, proceed, args) {
    const [, pname] = args;
    if (pname === GL.DELETE_STATUS) deleteNow(context);
    return KNOWN_BEFORE_LINK.includes(pname) ? proceed() : awaitingLink(context, proceed, args);
  },
  bindFramebuffer(context, proceed, [target, framebuffer]) {
    proceed();
    if (framebuffer && !trackedOf(framebuffer)?.model.owner)
      guarded(context, () => noticeLayer(context, Number(target), framebuffer));
  },
  deleteBuffer(context, proceed, [buffer]) {
    guarded(context, () => rescueBuffer(context, buffer));
    return proceed();
  },
  deleteVertexArray(context, proceed, [vertexArray]) {
    guarded(context, () => releaseCopies(context, vertexArray));
    return proceed();
  },
};

const reportingUnknown =
  (name: string): Around =>
  (context, proceed) => {
    // What it did while idle is missing from a later snapshot too.
    context.caveats.add(`The page called ${name}, which gltape does not know, so the replay leaves it out.`);
    return proceed();
  };

const overloadsByName = new Map<string, GlFunction[]>();
for (const fn of FUNCTIONS) overloadsByName.set(fn.name, [...(overloadsByName.get(fn.name) ?? []), fn]);

function hookOf(name: string, original: Native): Native {
  const overloads = overloadsByName.get(name);
  if (!overloads) {
    const unknown = around(reportingUnknown(name))(original);
    if (name !== 'texElementImage2D') return unknown;
    return elementUploadHook(original, overloadsByName.get('texImage2D') ?? [], unknown);
  }
  const special = SPECIAL[name] ?? (awaitsLink(overloads[0]) ? awaitingLink : undefined);
  const native = special ? around(special)(original) : original;
  const general = generalHook(native, overloads);
  const number = FUNCTIONS.indexOf(overloads[0]);
  // Like a native function, a method is no constructor. It also gives every call the same depth of stack.
  const { hook } = {
    hook(this: unknown, ...args: unknown[]): unknown {
      return general.apply(this, args);
    },
  };
  return QUICK_HOOKS[number]?.(native, general, number, LIVE_RULES[overloads[0].coreName]) ?? hook;
}

const hooked = new WeakSet<object>();

/** Hooks every function of a context's or an extension's prototype, once. */
export function hookPrototype(prototype: object): void {
  if (hooked.has(prototype) || prototype === Object.prototype) return;
  hooked.add(prototype);
  for (const name of Object.keys(originalsOf(prototype))) {
    if (name === 'constructor') continue;
    replaceMethod(prototype, name, (native) => hookOf(name, native));
  }
}
