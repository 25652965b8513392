/** The longest string that V8 makes. */
const MOST_CHARACTERS = 2 ** 29 - 24;

/** Joins the pieces of an answer that `command` can write to a file at any size. */
export class WholeText {
  text = '';
  readonly #command: string;

  constructor(command: string) {
    this.#command = command;
  }

  add(piece: string): void {
    if (this.text.length + piece.length > MOST_CHARACTERS)
      throw new RangeError(`This answer is too large to hold; \`gltape ${this.#command} -o\` writes it to a file.`);
    this.text += piece;
  }
}
