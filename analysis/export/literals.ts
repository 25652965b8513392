// Values as JavaScript source that is safe within a <script>, whatever a capture holds.

import { shortestFloat32 } from '../../core/text/numbers.ts';

/** What could end the script, or hide or reorder the code around it. */
const UNSAFE = /<(?=[/!]|script)|[^\P{Cc}\n\t]|[\p{Cs}\p{Cf}\u2028\u2029]/giu;

const escaped = (source: string): string =>
  source.replace(UNSAFE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);

/** On one line, so it is safe in a comment too. */
export const stringLiteral = (text: string): string => escaped(JSON.stringify(text));

/** Keeps the lines of a shader. */
export const textLiteral = (text: string): string =>
  text.includes('\n') ? `\`${escaped(text.replace(/[\\`]|\$(?=\{)/g, '\\$&'))}\`` : stringLiteral(text);

export const numberLiteral = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

export const floatLiteral = (value: number): string => numberLiteral(shortestFloat32(value));

export const htmlText = (text: string): string =>
  text.replace(/[<>&"']|\p{Cc}/gu, (character) => (character < ' ' ? ' ' : `&#${character.charCodeAt(0)};`));
