import type * as questions from '../../questions/all-questions.ts';

/** The build writes these out one by one in the package's declarations. */
type QuestionMethods = {
  [Each in (typeof questions)[keyof typeof questions] as Each['name']]: NonNullable<Each['method']>;
};

/** An opened `.gltape` file. Each answer is what the command of that name prints with `--json`. */
export interface LibraryCapture extends QuestionMethods {
  /** The file's bytes. */
  readonly file: Uint8Array;
  /** Ends the replay now. A later question starts another. */
  close(): Promise<void>;
}
