import { samplerTargetOf } from '../api/sampler-targets.ts';
import { shaderTypeOf } from '../api/shader-types.ts';
import { cached } from '../collections/cached.ts';
import { type ContextState, TEXTURE_TARGETS } from '../state/model/context-state.ts';
import { elementName, type LinkReport } from '../state/model/link-report.ts';
import type { BufferRange, Link, SamplerObject, TextureObject } from '../state/model/objects.ts';
import { NEVER, type Slot } from '../state/model/slot.ts';

/** A sampler uniform, or one element of an array of them, and what it reads. */
export interface SamplerInput {
  /** An element's has its index, as in "shadows[1]". */
  name: string;
  type: number;
  target: number;
  unit: number;
  /** When the uniform was set. */
  setAt: number;
  texture: TextureObject | null;
  boundAt: number;
  /** Its parameters replace the texture's. */
  sampler: SamplerObject | null;
}

/** A uniform block, and what it reads. */
export interface BlockInput {
  block: LinkReport['blocks'][number];
  binding: Slot<number>;
  range: BufferRange;
  /** How many bytes the block reads from the range's start. A range that is too short cuts it off. */
  length: number;
  /** How many bytes of the buffer lie in the range. GL refuses a draw when they are fewer than the block's. */
  room: number;
}

export interface DrawInputs {
  /** The attribute locations that the program reads. */
  locations: number[];
  samplers: SamplerInput[];
  /** By block index. */
  blocks: BlockInput[];
}

interface Declared {
  locations: number[];
  samplers: { uniform: string; element: number; name: string; type: number; target: number }[];
}

const NO_RANGE: BufferRange = { buffer: null, offset: 0, size: 0, setAt: NEVER };
const declaredByReport = new WeakMap<LinkReport, Declared>();

const declaredBy = ({ attributes, uniforms }: LinkReport, units: number): Declared => ({
  locations: attributes.flatMap(({ type, location }) =>
    Array.from({ length: location < 0 ? 0 : shaderTypeOf(type).columns }, (_, column) => location + column),
  ),
  samplers: uniforms.flatMap(({ name, type, size }) =>
    Array.from({ length: shaderTypeOf(type).base === 'sampler' ? Math.min(size, units) : 0 }, (_, element) => ({
      uniform: name,
      element,
      name: elementName(name, element),
      type,
      target: samplerTargetOf(type),
    })),
  ),
});

/** What a draw would read now through a link: by default, that of the program in use. Nothing, if its report is unknown. */
export function drawInputs(state: ContextState, link: Link | null | undefined = state.program.value?.link): DrawInputs {
  const report = link?.report;
  if (!link || !report) return { locations: [], samplers: [], blocks: [] };
  const { locations, samplers } = cached(declaredByReport, report, () => declaredBy(report, state.units.length));
  return {
    locations,
    samplers: samplers.map(({ uniform, element, name, type, target }) => {
      const set = link.uniforms.get(uniform)?.[element];
      const unit = set?.value[0] ?? 0;
      const binding = state.units[unit]?.textures[TEXTURE_TARGETS.indexOf(target)];
      const [texture, sampler] = [binding?.value ?? null, state.units[unit]?.sampler.value ?? null];
      return {
        name,
        type,
        target,
        unit,
        setAt: set?.setAt ?? NEVER,
        texture,
        boundAt: binding?.setAt ?? NEVER,
        sampler,
      };
    }),
    blocks: report.blocks.map((block, n) => {
      const binding = link.blockBindings[n];
      const range = state.uniformBuffers[binding.value] ?? NO_RANGE;
      const size = range.size || Infinity;
      const room = Math.max(0, Math.min(size, (range.buffer?.byteLength ?? 0) - range.offset));
      return { block, binding, range, length: Math.min(block.byteLength, size), room };
    }),
  };
}
