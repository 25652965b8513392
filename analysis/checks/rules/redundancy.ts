import * as GL from '../../../core/api/gl.ts';
import { SETTINGS } from '../../../core/api/settings.ts';
import { cached } from '../../../core/collections/cached.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { LocationObject } from '../../../core/state/model/objects.ts';
import { boundBuffer } from '../../../core/state/rules/buffers.ts';
import { boundTexture } from '../../../core/state/rules/textures.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { advice, type Report } from '../model/rule.ts';
import type { Step } from '../model/step.ts';

const FEWEST_REPEATS = 4;
const FEWEST_DRAWS = 3;

type Reader = (state: ContextState, args: number[], step: Step) => unknown;

const pointerOf: Reader = (state, [index]) => {
  const { buffer, setAt: _, ...format } = state.vertexArray.value.attributes[index]?.pointer ?? {};
  return `${buffer?.id} ${Object.values(format)}`;
};
const switchOf: Reader = (state, [cap]) => state.setting(cap);
const arraySwitchOf: Reader = (state, [index]) => state.vertexArray.value.attributes[index]?.enabled.value;

/** For each function, what it sets. */
const READERS: Record<string, Reader | undefined> = {
  bindBuffer: (state, [target]) => boundBuffer(state, target),
  bindTexture: (state, [target]) => boundTexture(state, target),
  bindVertexArray: (state) => state.vertexArray.value,
  bindFramebuffer: (state) => `${state.drawFramebuffer.value.id} ${state.readFramebuffer.value.id}`,
  useProgram: (state) => state.program.value,
  activeTexture: (state) => state.activeUnit.value,
  enable: switchOf,
  disable: switchOf,
  pixelStorei: switchOf,
  enableVertexAttribArray: arraySwitchOf,
  disableVertexAttribArray: arraySwitchOf,
  vertexAttribPointer: pointerOf,
  vertexAttribIPointer: pointerOf,
};

const uniformOf: Reader = (_state, [id], { objects }) => {
  const { link, name = '' } = (objects.get(id) as LocationObject | undefined) ?? {};
  const elements = link?.uniforms.get(name);
  return elements?.length === 1 ? elements[0]?.value.join() : Symbol();
};

function readerOf({ name, record }: Step): Reader | undefined {
  if (record.fn.params[0]?.name === 'location' && record.fn.category === 'uniform') return uniformOf;
  const pnames = SETTINGS.filter(({ setter }) => setter === name || setter === `${name}Separate`).flatMap(
    ({ values }) => values.map(([pname]) => pname),
  );
  return (
    READERS[name] ?? (pnames.length > 0 ? (state) => pnames.map((pname) => state.setting(pname)).join() : undefined)
  );
}

function reportOf(calls: number[], message: string): Report | undefined {
  return calls.length >= FEWEST_REPEATS ? { message, call: calls[0], cause: calls[0], calls } : undefined;
}

export const redundantState = advice('redundant-state', () => {
  const readers = new Map<string, Reader | undefined>();
  const idle = new Map<string, number[]>();
  const pointers = new Set<string>();
  const repointed: number[] = [];
  /** A call's effect shows only at the next one. */
  let previous: { step: Step; read: Reader; before: unknown } | undefined;
  const settle = (): void => {
    if (!previous) return;
    const { step, read, before } = previous;
    const after = read(step.state, step.numbers, step);
    if (after === before) cached(idle, step.record.fn.name, () => []).push(step.call);
    else if (read === pointerOf) {
      const key = `${step.state.vertexArray.value.id} ${step.numbers[0]} ${after}`;
      if (pointers.has(key)) repointed.push(step.call);
      pointers.add(key);
    }
  };
  return {
    each(step) {
      settle();
      const read = step.error ? undefined : cached(readers, step.name, () => readerOf(step));
      previous = read && { step, read, before: read(step.state, step.numbers, step) };
      return undefined;
    },
    *end() {
      settle();
      for (const [name, calls] of idle) {
        const fix = name.endsWith('Pointer')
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
