import type { DrawCall, SubDraw } from '../../analysis/draws/draw-call.ts';
import { byteSizeOf } from '../../analysis/draws/vertex-format.ts';
import * as GL from '../../core/api/gl.ts';
import { type BorrowedContext, borrow } from '../../gl/context/borrowed-context.ts';
import type { ReplayContext } from './replay-context.ts';

/** For each enabled array, a function that moves its pointer to where a sub-draw starts. */
function pointerMovers(
  borrowed: BorrowedContext<ReplayContext>,
): ((to: Pick<SubDraw, 'baseVertex' | 'baseInstance'>) => void)[] {
  const { gl, limits } = borrowed.context;
  return Array.from({ length: limits.vertexAttributes }, (_, index) => index).flatMap((index) => {
    const ask = (pname: number): never => gl.getVertexAttrib(index, pname) as never;
    if (!ask(GL.VERTEX_ATTRIB_ARRAY_ENABLED)) return [];
    const [buffer, size, type, normalized, integer, stride, divisor] = [
      GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
      GL.VERTEX_ATTRIB_ARRAY_SIZE,
      GL.VERTEX_ATTRIB_ARRAY_TYPE,
      GL.VERTEX_ATTRIB_ARRAY_NORMALIZED,
      GL.VERTEX_ATTRIB_ARRAY_INTEGER,
      GL.VERTEX_ATTRIB_ARRAY_STRIDE,
      GL.VERTEX_ATTRIB_ARRAY_DIVISOR,
    ].map(ask);
    const first = gl.getVertexAttribOffset(index, GL.VERTEX_ATTRIB_ARRAY_POINTER);
    return ({ baseVertex, baseInstance }) => {
      const offset =
        first + (divisor ? baseInstance : baseVertex) * (stride || byteSizeOf({ size, type, normalized, integer }));
      borrowed.bindBuffer(GL.ARRAY_BUFFER, buffer);
      if (integer) gl.vertexAttribIPointer(index, size, type, stride, offset);
      else gl.vertexAttribPointer(index, size, type, normalized, stride, offset);
    };
  });
}

/** Makes a multi-draw or base-vertex draw of plain ones, on a machine that lacks its extension. */
export function drawPlainly(context: ReplayContext, { mode, indexType, subDraws }: DrawCall): void {
  borrow(context, (borrowed) => {
    const movers = subDraws.some(({ baseVertex, baseInstance }) => baseVertex || baseInstance)
      ? pointerMovers(borrowed)
      : [];
    for (const sub of subDraws) {
      const { start, count, instances } = sub;
      const [name, ...range] =
        indexType === null ? ['drawArrays', start, count] : ['drawElements', count, indexType, start];
      for (const move of movers) move(sub);
      if (instances === 1) context.call(name as string, mode, ...range);
      else context.call(`${name}Instanced`, mode, ...range, instances);
    }
    for (const move of movers) move({ baseVertex: 0, baseInstance: 0 });
  });
}
