import { argument } from '../../../core/api/arguments.ts';
import type { GlFunction } from '../../../core/api/functions.ts';
import { API_TABLE } from '../../../core/api/functions.ts';
import * as GL from '../../../core/api/gl.ts';
import { cached } from '../../../core/collections/cached.ts';
import type { Resource, ResourceKind } from '../../../core/effects/resources.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { LocationObject } from '../../../core/state/model/objects.ts';
import { boundBuffer } from '../../../core/state/rules/buffers.ts';
import { boundTexture } from '../../../core/state/rules/textures.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { advice, type Report } from '../model/rule.ts';
import type { Step } from '../model/step.ts';

const FEWEST_REPEATS = 4;
const FEWEST_DRAWS = 3;
const SETTING_CATEGORIES: GlFunction['category'][] = ['bind', 'state', 'uniform'];
const UNKNOWN = Symbol();

type Reader = (state: ContextState, resource: Resource, step: Step) => unknown;

const settingOf: Reader = (state, { piece }) => state.setting(piece as number);

/** The value of each kind of resource that pages often set to what it was. */
const READERS: { [Kind in ResourceKind]?: Reader } = {
  setting: settingOf,
  pixelStore: settingOf,
  bufferBinding: (state, { index }) => boundBuffer(state, index)?.id,
  elementBuffer: (state) => state.vertexArray.value.elementBuffer.value?.id,
  textureBinding: (state, _, { record }) => boundTexture(state, argument(record, 'target'))?.id,
  vertexArrayBinding: (state) => state.vertexArray.value.id,
  framebufferBinding: (state, { index }) =>
    (index === GL.READ_FRAMEBUFFER ? state.readFramebuffer : state.drawFramebuffer).value.id,
  programBinding: (state) => state.program.value?.id,
  activeUnit: (state) => state.activeUnit.value,
  arraySwitch: (state, { index }) => state.vertexArray.value.attributes[index]?.enabled.value,
  pointer(state, { index }) {
    const { buffer, setAt: _, ...format } = state.vertexArray.value.attributes[index]?.pointer ?? {};
    return `${buffer?.id} ${Object.values(format)}`;
  },
  uniforms(_state, _resource, { record, objects }) {
    const { link, name = '' } = (objects.get(argument(record, 'location')) as LocationObject | undefined) ?? {};
    const elements = link?.uniforms.get(name);
    return elements?.length === 1 ? elements[0]?.value : UNKNOWN;
  },
};

/** What a call sets, if it sets nothing else. */
function resourcesSetBy(step: Step): Resource[] | undefined {
  if (step.error || !SETTING_CATEGORIES.includes(step.fn.category)) return undefined;
  const { writes } = step.effect();
  const isPlain = writes.length > 0 && writes.every(({ resource, replaces }) => replaces && resource.kind in READERS);
  return isPlain ? writes.map(({ resource }) => resource) : undefined;
}

function valuesOf(resources: Resource[], step: Step): string | undefined {
  const values = resources.map((resource) => READERS[resource.kind]?.(step.state, resource, step));
  return values.includes(UNKNOWN) ? undefined : values.join(' ');
}

function reportOf(calls: number[], message: string): Report | undefined {
  return calls.length >= FEWEST_REPEATS ? { message, call: calls[0], cause: calls[0], calls } : undefined;
}

export const redundantState = advice('redundant-state', () => {
  const idle = new Map<string, number[]>();
  const pointers = new Set<string>();
  const repointed: number[] = [];
  /** A call's effect shows only at the next one. */
  let previous: { step: Step; resources: Resource[]; before: string | undefined } | undefined;
  const settle = (): void => {
    if (!previous) return;
    const { step, resources, before } = previous;
    const after = valuesOf(resources, step);
    if (after !== undefined && after === before) cached(idle, step.record.fn.name, () => []).push(step.call);
    else if (step.fn.family === 'pointer') {
      const key = `${resources[0].object} ${resources[0].index} ${after}`;
      if (pointers.has(key)) repointed.push(step.call);
      pointers.add(key);
    }
  };
  return {
    each(step) {
      settle();
      const resources = resourcesSetBy(step);
      previous = resources && { step, resources, before: valuesOf(resources, step) };
      return undefined;
    },
    *end() {
      settle();
      for (const [name, calls] of idle) {
        const fix =
          API_TABLE[name].family === 'pointer'
            ? 'A vertex array keeps its pointers, so set them once.'
            : 'Keep track of the state, and skip them.';
        yield reportOf(calls, `${grouped(calls.length)} calls of \`${name}\` change nothing. ${fix}`);
      }
      yield reportOf(
        repointed,
        `${grouped(repointed.length)} calls set an attribute pointer back to what it was before. Give each mesh a vertex array, and bind that.`,
      );
    },
  };
});

export const batchableDraws = advice('batchable-draws', () => {
  const runs: number[][] = [];
  let run: number[] = [];
  let kind = '';
  return {
    each({ record }) {
      if (record.fn.category !== 'draw' && record.fn.category !== 'getter') kind = '';
      return undefined;
    },
    draw({ call, subDraws }, step) {
      const own =
        step.error || call.isMulti || subDraws.length === 0
          ? ''
          : [call.name, call.mode, call.indexType, step.record.frame].join();
      if (!own || own !== kind) run = [];
      if (run.push(step.call) === FEWEST_DRAWS) runs.push(run);
      kind = step.state.setting(GL.RASTERIZER_DISCARD) ? '' : own;
      return undefined;
    },
    end() {
      const calls = runs.flat();
      if (calls.length === 0) return undefined;
      const message = `${grouped(calls.length)} draws follow one another with no change of state, and could be ${grouped(runs.length)}. Join their ranges, draw instances, or use WEBGL_multi_draw.`;
      return { message, call: calls[0], cause: calls[0], calls };
    },
  };
});
