import { printable } from '../../core/text/printable.ts';

export interface LogEntry {
  /** From 1, in the source as it is written. Absent when the log names none. */
  line?: number;
  isError: boolean;
  message: string;
}

/** The compiler's number for each line, which `#line` changes. */
function numbersOf(source: string): number[] {
  let next = 1;
  return source.split(/\r\n?|\n/).map((text) => {
    const own = next;
    next = Number(/^\s*#\s*line\s+(\d+)/.exec(text)?.[1] ?? own + 1);
    return own;
  });
}

/** Reads a compiler's log, whose lines go `ERROR: 0:12: message`. */
export function logEntries(log: string, source: string): LogEntry[] {
  const numbers = numbersOf(source);
  return log
    .split('\n')
    .filter((text) => text.trim())
    .map((text) => {
      const [, level, number, message = text] = /^(ERROR|WARNING): (?:-?\d+:(-?\d+): )?(.*)/.exec(text) ?? [];
      const line = numbers.lastIndexOf(Number(number)) + 1 || undefined;
      return { line, isError: level !== 'WARNING', message: printable(message.trim()) };
    });
}
