import { lineNumbered, type Preprocessed } from '../../core/glsl/preprocessor/preprocess.ts';
import { printable } from '../../core/text/printable.ts';

export interface LogEntry {
  /** From 1, in the source as it is written. Absent when the log names none. */
  line?: number;
  isError: boolean;
  message: string;
}

/** Reads a compiler's log, whose lines go `ERROR: 0:12: message`. */
export function logEntries(log: string, source: Preprocessed): LogEntry[] {
  return log
    .split('\n')
    .filter((text) => text.trim())
    .map((text) => {
      const [, level, number, message = text] = /^(ERROR|WARNING): (?:-?\d+:(-?\d+): )?(.*)/.exec(text) ?? [];
      return {
        line: lineNumbered(source, Number(number)),
        isError: level !== 'WARNING',
        message: printable(message.trim()),
      };
    });
}
