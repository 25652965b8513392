// Reads a layout that the user types or pastes, and writes one in the same form.

import type { Field } from '../../../analysis/buffers/layout.ts';
import { byteSizeOf, componentBytesOf, isPacked } from '../../../analysis/draws/vertex-format.ts';
import * as GL from '../../../core/api/gl.ts';
import { logicalLines } from '../../../core/glsl/preprocessor/tokens.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { type NamedType, nameOfFormat, typeNamed } from './type-names.ts';

const MOST_CHARACTERS = 20_000;
const MOST_FIELDS = 64;
const MOST_STRIDE = 1024;

const QUALIFIERS = /^(in|out|attribute|varying|flat|smooth|const|highp|mediump|lowp|signed|pub|x|bytes?)$/i;
const NORMALIZED = /^(normali[sz]ed?|norm|unorm|snorm)$/i;
const AMOUNTS: Record<string, 'offset' | 'stride' | 'pad' | undefined> = Object.assign(Object.create(null), {
  '@': 'offset',
  at: 'offset',
  offset: 'offset',
  stride: 'stride',
  pad: 'pad',
  padding: 'pad',
  skip: 'pad',
});

/** What stands between two commas. */
interface Item {
  type?: NamedType;
  name?: string;
  /** From `3 floats` or `name[3]`. */
  count?: number;
  normalized?: boolean;
  offset?: number;
  stride?: number;
  pad?: number;
}

const quoted = (text: string): string => `"${printable(text.length > 40 ? `${text.slice(0, 40)}…` : text)}"`;

/** A layout may be C, WGSL or prose as well as GLSL, so it shares only the tokens: comments and directives go. */
function codeOf(text: string): string {
  const tokens = [...logicalLines(text)].flatMap((line) => (line.tokens[0]?.text === '#' ? [] : line.tokens));
  return tokens
    .map(({ text, line, spaced }, n) => (line > tokens[n - 1]?.line ? '\n' : spaced ? ' ' : '') + text)
    .join('');
}

/** Leaves the declarations alone, without what GLSL, C and a word processor put around them. */
function statementsOf(text: string): string[] {
  return codeOf(text.normalize('NFKC').replace(/\p{Cf}/gu, ''))
    .replace(/^[ \t]*(precision\b|uniform\b|```).*$/gm, '')
    .replace(/\b(layout|alignas)\s*\([^)]*\)|@location\s*\([^)]*\)|\b(glm|std)::|\bgl\./g, ' ')
    .replace(/\b(typedef\s+)?struct\b\s*\w*\s*\{|\}[ \t]*\w*|\{/g, ';')
    .replace(/\b(unsigned\s+short|short)\s+int\b/gi, '$1')
    .replace(/\bunsigned\s+(char|byte|short|int)/gi, 'u$1')
    .replace(/\b([1-9]\d{0,2})((?:,\d{3})+)\b/g, (_, head, groups) => head + groups.replaceAll(',', ''))
    .replace(/\b([1-9]\d*)x(?=[a-z])/gi, '$1 ')
    .replace(/["'`‘’“”×*=()]/g, ' ')
    .split(/[;\n]/);
}

function wholeNumber(word: string, what: string): number {
  if (/^(\d+|0x[\da-f]+)$/i.test(word) && Number(word) < 2 ** 31) return Number(word);
  throw new SyntaxError(`${what} must be a whole number from 0 to ${grouped(2 ** 31 - 1)}, not ${quoted(word)}.`);
}

const isNumeric = (word = ''): boolean => /^[-−+.]?\d/.test(word);

function itemOf(text: string): Item {
  const item: Item = {};
  const words: string[] = text.match(/[@:]|\[[^\]]*\]?|[^\s@:[]+/g) ?? [];
  const names: string[] = [];
  for (let n = 0; n < words.length; n++) {
    const word = words[n];
    const amount = AMOUNTS[word.toLowerCase()];
    const valueAt = words[n + 1] === ':' ? n + 2 : n + 1;
    // After a type, and before a colon, a keyword with no number is a name: `vec2 offset`.
    const isName = word !== '@' && !isNumeric(words[valueAt]) && (item.type ? names.length === 0 : valueAt > n + 1);
    if (amount && !isName) {
      if (!words[valueAt]) throw new SyntaxError(`${quoted(word)} needs a number of bytes after it.`);
      item[amount] = wholeNumber(words[valueAt], `The ${amount === 'pad' ? 'padding' : amount}`);
      n = /^bytes?$/i.test(words[valueAt + 1] ?? '') ? valueAt + 1 : valueAt;
    } else if (word.startsWith('[') || isNumeric(word)) {
      item.count = (item.count ?? 1) * wholeNumber(word.replace(/[[\]\s]/g, ''), 'A count');
    } else if (!item.type && words[n + 1] !== ':' && typeNamed(word)) item.type = typeNamed(word);
    else if (NORMALIZED.test(word) && !(word === 'norm' && names.length === 0)) item.normalized = true;
    else if (word !== ':') names.push(word);
  }
  const meant = names.filter((name) => !QUALIFIERS.test(name));
  if (meant.length > 1 && item.type)
    throw new SyntaxError(`Put a comma between ${quoted(meant[0])} and ${quoted(meant[1])}.`);
  if (meant.length > 1) throw unknownType(meant[text.includes(':') ? 1 : 0]);
  item.name = meant[0] ?? names.findLast((name) => name.toLowerCase() === 'x' && item.count === undefined);
  return item;
}

function unknownType(word: string): SyntaxError {
  if (/^(double|float64|f64|dvec\d|u?int64|long)/i.test(word))
    return new SyntaxError(`${quoted(word)} has 64 bits, and WebGL has no such type.`);
  return new SyntaxError(`${quoted(word)} is no type: try vec3, float, half2, ubyte4, short or uint32.`);
}

/** A name alone repeats the type before it, and a stride, an offset or "normalized" alone adds to the field before it. */
function itemsOf(statement: string): Item[] {
  const items: Item[] = [];
  for (const item of statement.split(',').map(itemOf)) {
    const before = items.at(-1);
    if (!item.type && item.name !== undefined) {
      if (!before?.type) throw unknownType(item.name);
      items.push({ type: before.type, normalized: before.normalized, ...item });
    } else if (!item.type && item.count !== undefined)
      throw new SyntaxError(`${item.count} needs a type after it, as in "3 floats".`);
    else if (!item.type && before?.type && item.pad === undefined) Object.assign(before, item, { name: before.name });
    else items.push(item);
  }
  return items;
}

/** The sizes of the fields that an item makes: a matrix or a long array takes several. */
function sizesOf({ type, size, columns }: NamedType, count = 1): number[] {
  const vector = isPacked(type) ? 4 : size;
  const length = vector === undefined ? Math.ceil(count / 4) : isPacked(type) && count === 4 ? 1 : columns * count;
  if (count === 0) throw new SyntaxError('A count must be at least 1.');
  return Array.from({ length: Math.min(length, MOST_FIELDS + 1) }, (_, n) => vector ?? Math.min(4, count - 4 * n));
}

const roundUp = (value: number, multiple: number): number => Math.ceil(value / multiple) * multiple;

/** Fields are aligned as a C compiler would align them, which is also what WebGL asks. Throws one sentence. */
export function parseLayout(text: string): Field[] {
  if (text.length > MOST_CHARACTERS)
    throw new SyntaxError(`A layout can have at most ${grouped(MOST_CHARACTERS)} characters.`);
  const fields: (Omit<Field, 'step'> & { stride?: number })[] = [];
  let [at, end] = [0, 0];
  let start: number | undefined;
  let lastStride: number | undefined;
  for (const { type, name, count, normalized, offset, stride, pad = 0 } of statementsOf(text).flatMap(itemsOf)) {
    lastStride = stride ?? lastStride;
    at = offset ?? (type ? roundUp(at, componentBytesOf(type.type)) : at);
    if (type || pad > 0) start = Math.min(start ?? at, at);
    for (const [n, size] of (type ? sizesOf(type, count) : []).entries()) {
      const { type: glType, normalized: byName } = type as NamedType;
      const isFloat = glType === GL.FLOAT || glType === GL.HALF_FLOAT;
      const isNormalized = !isFloat && (byName || normalized === true);
      const format = { type: glType, size, normalized: isNormalized, integer: !isFloat && !isNormalized };
      const base = name ?? `field ${fields.length - n}`;
      const isOneOfMany = sizesOf(type as NamedType, count).length > 1;
      fields.push({
        ...format,
        name: isOneOfMany ? `${base}[${n}]` : base,
        location: fields.length,
        offset: at,
        divisor: 0,
        stride,
      });
      at += byteSizeOf(format);
    }
    at += pad;
    end = Math.max(end, at);
    if (fields.length > MOST_FIELDS) throw new SyntaxError(`A layout can have at most ${MOST_FIELDS} fields.`);
  }
  if (fields.length === 0)
    throw new SyntaxError('The layout has no field: try "vec3 position, ubyte4 color normalized".');
  const packed = roundUp(end - (start ?? 0), Math.max(...fields.map(({ type }) => componentBytesOf(type))));
  return fields.map(({ stride = lastStride ?? packed, ...field }) => {
    const step = stride || byteSizeOf(field);
    if (step > MOST_STRIDE) {
      throw new SyntaxError(
        `A stride of ${grouped(step)} bytes is over the limit of ${grouped(MOST_STRIDE)}: for arrays that follow one another, add "stride 0".`,
      );
    }
    return { ...field, step };
  });
}

/** What `parseLayout` reads as the same fields. */
export function layoutText(fields: Field[]): string {
  const sharesStep = fields.every(({ step }) => step === fields[0].step);
  const parts = fields.map((field) => {
    const word = field.name.replace(/\W+/g, '_').replace(/_$/, '');
    const name = QUALIFIERS.test(word) || NORMALIZED.test(word) ? `${word}_` : word;
    const words = [nameOfFormat(field), name, field.normalized && 'normalized', `@${field.offset}`];
    return [...words, !sharesStep && `stride ${field.step}`].filter(Boolean).join(' ');
  });
  return [...parts, ...(sharesStep && fields.length > 0 ? [`stride ${fields[0].step}`] : [])].join(', ');
}
