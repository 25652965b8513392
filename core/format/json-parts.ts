// Parsing costs by the value and not by the byte: 120 MB of `{}` take minutes and gigabytes. So they are counted first.

import { checkLimit } from './capture-error.ts';

const [QUOTE, BACKSLASH, COMMA, BRACE, BRACKET] = [...'"\\,{['].map((character) => character.charCodeAt(0));

/** Counts the parts of a JSON text while it grows. */
export class JsonParts {
  /** Objects and lists. */
  containers = 0;
  /** Keys are among them. */
  strings = 0;
  commas = 0;
  #at = 0;
  #isInString = false;

  /** `start` is all of the text so far. */
  count(start: Uint8Array): this {
    let [at, isInString] = [this.#at, this.#isInString];
    for (; at < start.length; at++) {
      const byte = start[at];
      if (byte === QUOTE) {
        isInString = !isInString;
        if (isInString) this.strings++;
      } else if (isInString) {
        if (byte === BACKSLASH) at++;
      } else if (byte === COMMA) this.commas++;
      else if (byte === BRACE || byte === BRACKET) this.containers++;
    }
    [this.#at, this.#isInString] = [at, isInString];
    return this;
  }

  checkLimits(): void {
    checkLimit('jsonParts', this.containers + this.strings);
    checkLimit('jsonItems', this.commas);
  }
}
