export interface Timings {
  /** `clock`: there are no timer queries, so each call was waited for. */
  method: 'queries' | 'clock';
  renderer: string;
  isSoftware: boolean;
  /** For each draw, clear and blit. */
  milliseconds: Map<number, number>;
}
