export interface CodePlace {
  url: string;
  /** Both from 1. */
  line: number;
  column: number;
}

export interface StackFrame {
  name: string;
  /** Absent for native code. */
  place?: CodePlace;
}

/** Chrome writes `name (address:line:column)` or the place alone, and Firefox `name@address:line:column`. */
export function parseFrame(text: string): StackFrame {
  const [, head, line, column, closing] = /^(.*):(\d+):(\d+)(\)?)$/.exec(text) ?? [];
  if (!head) return { name: text };
  const [, name = '', url = head] = (closing ? /^(.*?) \((.*)$/ : /^([^@:]*)@(.*)$/).exec(head) ?? [];
  return {
    name: name || '(anonymous)',
    place: { url: url.replace(/^async /, ''), line: Number(line), column: Number(column) },
  };
}

export const fileNameOf = (url: string): string => url.split(/[?#]/)[0].split(/[/\\]/).at(-1) || '(index)';
