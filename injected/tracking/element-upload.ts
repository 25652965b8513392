/** What `texElementImage2D` was given. It stands where the picture would in `texImage2D`. */
export class ElementUpload {
  readonly [Symbol.toStringTag] = 'Element';
  /** Makes the page's call, to the texture that is bound now. */
  readonly run: (target: number, internalformat: number) => unknown;

  constructor(run: ElementUpload['run']) {
    this.run = run;
  }
}
