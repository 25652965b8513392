import * as GL from '../../core/api/gl.ts';
import type { Loan } from './borrowed-context.ts';

/** Binds the loan's own framebuffer, with nothing attached. */
export function bindEmptyFramebuffer(loan: Loan, target: number = GL.FRAMEBUFFER): void {
  const { gl } = loan;
  const framebuffer = loan.once(`framebuffer ${target === GL.READ_FRAMEBUFFER}`, () => {
    const made = gl.createFramebuffer();
    loan.atEnd(() => gl.deleteFramebuffer(made));
    return made;
  });
  loan.bindFramebuffer(framebuffer, target);
  for (const point of [GL.COLOR_ATTACHMENT0, GL.STENCIL_ATTACHMENT, GL.DEPTH_STENCIL_ATTACHMENT]) {
    gl.framebufferRenderbuffer(target, point, GL.RENDERBUFFER, null);
  }
}

export const isComplete = ({ gl }: Loan, target: number = GL.FRAMEBUFFER): boolean =>
  gl.checkFramebufferStatus(target) === GL.FRAMEBUFFER_COMPLETE;

/** Runs `work` with a new texture, bound on unit 0. */
export function withTexture<T>(loan: Loan, target: number, work: (texture: WebGLTexture) => T): T {
  const texture = loan.gl.createTexture();
  try {
    loan.bindTexture(target, texture);
    return work(texture);
  } finally {
    loan.gl.deleteTexture(texture);
  }
}

/** Puts a program of the recorder's in use, and gives a function that finds its uniforms. */
export function useShaders(
  loan: Loan,
  vertex: string,
  fragment: string,
): (name: string) => WebGLUniformLocation | null {
  const { gl } = loan;
  loan.forDrawing();
  const program = loan.once(fragment, () => {
    const made = gl.createProgram();
    for (const [type, source] of [
      [GL.VERTEX_SHADER, vertex],
      [GL.FRAGMENT_SHADER, fragment],
    ] as const) {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(made, shader);
      gl.deleteShader(shader);
    }
    gl.linkProgram(made);
    loan.atEnd(() => gl.deleteProgram(made));
    return made;
  });
  gl.useProgram(program);
  return (name) => gl.getUniformLocation(program, name);
}

/** Runs `work` with some parameters of the bound texture changed. */
export function withParameters<T>(
  { gl }: Loan,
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
