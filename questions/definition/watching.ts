export interface QuestionProgress {
  /** Such as "Replaying". */
  doing: string;
  /** How much of that is done, from 0 to 1, where this is known. */
  done?: number;
  /** Since the question was asked, without the start of a browser. */
  seconds: number;
}

export interface Watching {
  /** Cancels the question, which rejects with the signal's reason. */
  signal?: {
    readonly aborted: boolean;
    readonly reason: unknown;
    addEventListener(type: 'abort', listener: () => void): void;
  };
  /** Is called four times a second, once the question has taken over a second. */
  onProgress?(progress: QuestionProgress): void;
}
