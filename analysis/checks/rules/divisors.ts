import { vertexShaderLacks } from '../../shaders/usage.ts';
import type { CheckedDraw } from '../model/checked-draw.ts';
import { warning } from '../model/rule.ts';
import { code, when } from '../model/step.ts';

type ArraySlot = CheckedDraw['arrays'][number];

const sourceOf = ({ pointer }: ArraySlot): string => `${pointer.buffer} ${pointer.offset}`;

/** Whether an array has a value for each vertex, as many as the arrays with no divisor have. */
function looksPerVertex(draw: CheckedDraw, slot: ArraySlot): boolean {
  const [room, others] = [draw.roomOf(slot), draw.vertexRooms];
  return others.length > 0 ? others.includes(room) : !!draw.link && vertexShaderLacks(draw.link, 'gl_VertexID');
}

export const leakedDivisor = warning('leaked-divisor', () => {
  /** The first instanced draw that used each location's divisor, by vertex array and location. */
  const owners = new Map<string, { setAt: number; program: number; sources: Set<string> }>();
  return {
    *draw(draw, step) {
      const {
        arrays,
        call,
        setup,
        subDraws: [sub],
      } = draw;
      for (const slot of sub ? arrays.filter(({ divisor }) => divisor.value > 0) : []) {
        const { input, divisor, pointer, location } = slot;
        const [key, program] = [`${setup.vertexArray.value} ${location}`, setup.program.value];
        const owner = owners.get(key)?.setAt === divisor.setAt ? owners.get(key) : undefined;
        const last = draw.verticesOf(sub)?.[1] ?? 0;
        const isLeak = (): boolean => {
          if (last === 0 || draw.roomOf(slot) <= last || owner?.sources.has(sourceOf(slot))) return false;
          if (!call.isInstanced && owner) return true;
          const isInherited = call.isInstanced
            ? !!owner && owner.program !== program && draw.roomOf(slot) !== Math.ceil(sub.instances / divisor.value)
            : divisor.setAt < pointer.setAt || divisor.setAt < 0;
          return isInherited && looksPerVertex(draw, slot);
        };
        if (isLeak()) {
          yield {
            message: `${code(input.name)} still has the divisor ${divisor.value} that location ${location} got ${when(divisor.setAt)}, so all vertices of ${step.called} read the same value. Call \`vertexAttribDivisor(${location}, 0)\` after the instanced draw, or give each mesh a vertex array.`,
            cause: divisor.setAt,
            key: `${program} ${input.variable}`,
          };
        } else if (call.isInstanced) {
          const sources = (owner?.sources ?? new Set<string>()).add(sourceOf(slot));
          owners.set(key, { setAt: divisor.setAt, program: owner?.program ?? program, sources });
        }
      }
    },
  };
});
