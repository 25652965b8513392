import { COUNTING_SHADER } from '../../analysis/shaders/fragment-variants.ts';
import * as GL from '../../core/api/gl.ts';
import { COVERING_VERTEX_SHADER } from '../../core/api/helper-shaders.ts';
import { cached } from '../../core/collections/cached.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import { useShaders } from '../../gl/context/own-draws.ts';
import { blit, ScratchTarget } from '../../gl/context/scratch-target.ts';
import type { ReplayContext } from '../portability/replay-context.ts';
import { attachSamples } from './stand-in-target.ts';

const SIZE = { width: 3, height: 3 };
const results = new WeakMap<ReplayContext, boolean>();

/** On a multisampled target, Mesa's llvmpipe also draws to samples of the pixels beside the scissor box. */
export const scissorLeaks = (context: ReplayContext): boolean =>
  cached(results, context, () =>
    borrow(context, (borrowed) => {
      const { gl } = borrowed;
      useShaders(borrowed, COVERING_VERTEX_SHADER, COUNTING_SHADER);
      return ScratchTarget.during(borrowed, SIZE, [], () => {
        attachSamples(borrowed, GL.RGBA8, GL.COLOR_ATTACHMENT0, SIZE, 4);
        gl.viewport(0, 0, SIZE.width, SIZE.height);
        gl.scissor(1, 1, 1, 1);
        gl.enable(GL.SCISSOR_TEST);
        gl.drawArrays(GL.TRIANGLES, 0, 3);
        gl.disable(GL.SCISSOR_TEST);
        borrowed.bindFramebuffer(gl.getParameter(GL.DRAW_FRAMEBUFFER_BINDING), GL.READ_FRAMEBUFFER);
        return ScratchTarget.during(borrowed, SIZE, [GL.RGBA8], (resolved) => {
          blit(borrowed, SIZE, GL.COLOR_BUFFER_BIT);
          const { buffer } = resolved.read(new Uint8Array(SIZE.width * SIZE.height * 4));
          return new Uint32Array(buffer).filter(Boolean).length > 1;
        });
      });
    }),
  );
