import * as GL from '../../core/api/gl.ts';
import type { BorrowedContext } from './borrowed-context.ts';

/** Binds a framebuffer with nothing attached, for an image that exists already. */
export function bindEmptyFramebuffer(borrowed: BorrowedContext, target: number = GL.FRAMEBUFFER): void {
  const { gl } = borrowed;
  const framebuffer = borrowed.once(`framebuffer ${target === GL.READ_FRAMEBUFFER}`, () =>
    borrowed.create('Framebuffer'),
  );
  borrowed.bindFramebuffer(framebuffer, target);
  for (const point of [GL.COLOR_ATTACHMENT0, GL.STENCIL_ATTACHMENT, GL.DEPTH_STENCIL_ATTACHMENT]) {
    gl.framebufferRenderbuffer(target, point, GL.RENDERBUFFER, null);
  }
}

export const isComplete = ({ gl }: BorrowedContext, target: number = GL.FRAMEBUFFER): boolean =>
  gl.checkFramebufferStatus(target) === GL.FRAMEBUFFER_COMPLETE;

/** Runs `work` with a new texture, bound on unit 0. */
export function withTexture<T>(borrowed: BorrowedContext, target: number, work: (texture: WebGLTexture) => T): T {
  const texture = borrowed.gl.createTexture();
  try {
    borrowed.bindTexture(target, texture);
    return work(texture);
  } finally {
    borrowed.gl.deleteTexture(texture);
  }
}

/** Runs `work` with some parameters of the bound texture changed. */
export function withParameters<T>(
  { gl }: BorrowedContext,
  target: number,
  parameters: [pname: number, value: number][],
  work: () => T,
): T {
  const changes = parameters
    .map(([pname, value]) => [pname, value, gl.getTexParameter(target, pname)])
    .filter(([, value, old]) => value !== old);
  for (const [pname, value] of changes) gl.texParameteri(target, pname, value);
  try {
    return work();
  } finally {
    for (const [pname, , old] of changes) gl.texParameteri(target, pname, old);
  }
}
