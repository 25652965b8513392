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
