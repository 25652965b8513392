/** They keep a hostile source from using up the time, the memory or the stack. docs/shaders.md states them. */
export const LIMITS = {
  characters: 2_000_000,
  /** Those that macros take and give. */
  tokens: 1_000_000,
  /** Above the 256 at which Chrome refuses a tree, and well within the stack of a worker. */
  nesting: 300,
};

/** Why a shader can't be read, in one sentence. */
export class GlslError extends RangeError {
  /** From 1, in the source as it is written. */
  readonly line: number;
  readonly reason: string;

  constructor(line: number, reason: string) {
    super(`Line ${line} of the shader can't be read: ${reason}.`);
    this.line = line;
    this.reason = reason;
  }
}

export const tooDeep = (line: number): GlslError =>
  new GlslError(line, `it nests more than ${LIMITS.nesting} levels deep`);

/** A token's text, safe to put in a message. */
export function quote(text: string): string {
  if (/[^ -~]/.test(text)) return `U+${text.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return `'${text.length > 60 ? `${text.slice(0, 60)}…` : text}'`;
}

/** What `read` gives, or the reason why it could not. */
export function orGlslError<T>(read: () => T): T | GlslError {
  try {
    return read();
  } catch (error) {
    if (error instanceof GlslError) return error;
    throw error;
  }
}
