/** A page has settled once it has drawn so many frames with no link. */
const QUIET_FRAMES = 10;

/** Tells the links with which a page loads from those that come late, and so can be seen as a hitch. */
export class Settling {
  readonly #drawnFrames = new Set<number>();
  #isSettled = false;

  drew(frame: number): void {
    if (!this.#isSettled) this.#drawnFrames.add(frame);
  }

  /** Says whether the link is late. `ranBefore`: the page had programs before the capture. */
  linked(ranBefore: boolean): boolean {
    this.#isSettled ||= ranBefore || this.#drawnFrames.size >= QUIET_FRAMES;
    this.#drawnFrames.clear();
    return this.#isSettled;
  }
}
