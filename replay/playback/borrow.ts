/** A piece of state: its `pname`, what sets it, and the value that is wanted for a while. */
export type Change = [pname: number, set: (value: never) => unknown, value: unknown];

/** Runs `work` with some state changed, in order, and then puts that state back. */
export function borrowing<T>(gl: WebGL2RenderingContext, changes: Change[], work: () => T): T {
  const undo = changes.flatMap(([pname, set, value]) => {
    const before: unknown = gl.getParameter(pname);
    if (before === value) return [];
    set(value as never);
    return () => set(before as never);
  });
  try {
    return work();
  } finally {
    for (const step of undo.reverse()) step();
  }
}

export const pixelStore = (gl: WebGL2RenderingContext, pname: number, value: number | boolean): Change => [
  pname,
  (given: number) => gl.pixelStorei(pname, given),
  value,
];

export const switchedOff = (gl: WebGL2RenderingContext, cap: number): Change => [
  cap,
  (enabled: boolean) => (enabled ? gl.enable(cap) : gl.disable(cap)),
  false,
];

export const boundBuffer = (
  gl: WebGL2RenderingContext,
  target: number,
  pname: number,
  buffer: WebGLBuffer | null,
): Change => [pname, (given: WebGLBuffer | null) => gl.bindBuffer(target, given), buffer];

/** Pauses the page's transform feedback and binds another, since no buffer of the bound one can be used. */
export const feedbackAside = (gl: WebGL2RenderingContext, other: WebGLTransformFeedback): Change[] => [
  [
    gl.TRANSFORM_FEEDBACK_PAUSED,
    (paused: boolean) => (paused ? gl.pauseTransformFeedback() : gl.resumeTransformFeedback()),
    gl.getParameter(gl.TRANSFORM_FEEDBACK_ACTIVE),
  ],
  [
    gl.TRANSFORM_FEEDBACK_BINDING,
    (feedback: WebGLTransformFeedback | null) => gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, feedback),
    other,
  ],
];
