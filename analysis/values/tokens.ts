import type { Ref } from '../../core/format/capture.ts';
import { grouped, plural, shortestFloat32 } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import type { Bulk, Decoded } from './decoded.ts';

/** A piece of a line. Its text is safe to print: it holds no line break or control character. */
export interface Token {
  kind: 'plain' | 'note' | 'function' | 'enum' | 'number' | 'string' | 'literal' | 'bulk' | 'object';
  text: string;
  /** The object that the token links to. */
  ref?: Ref;
  /** The parameter that the token is, or is a part of. */
  param?: string;
}

/** How much of a long value is shown. */
export interface Brevity {
  items: number;
  characters: number;
}
export const ONE_LINE: Brevity = { items: 16, characters: 80 };

export const plain = (text: string): Token => ({ kind: 'plain', text });
export const note = (text: string): Token => ({ kind: 'note', text });
export const textOf = (tokens: Token[]): string => tokens.map(({ text }) => text).join('');

export const joined = (parts: Token[][], separator = ', '): Token[] =>
  parts.flatMap((part, n) => (n === 0 ? part : [plain(separator), ...part]));

function quoted(text: string, limit: number): string {
  return printable(JSON.stringify(text.length > limit ? `${text.slice(0, limit)}…` : text));
}

/** Such as `buffer#12 "terrain"`. A uniform location goes by its uniform's name. */
export function refText({ id, kind, label }: Ref): string {
  if (label === undefined) return `${kind}#${id}`;
  return kind === 'uniformLocation' ? printable(label) : `${kind}#${id} ${quoted(label, ONE_LINE.characters)}`;
}

function bulkText(bulk: Bulk): string {
  if ('source' in bulk) return `${printable(bulk.source)} ${bulk.width}×${bulk.height}`;
  const array = `${bulk.type}(${grouped(bulk.length)})`;
  return bulk.type === 'Array' || bulk.length === bulk.byteLength
    ? array
    : `${array} ${plural(bulk.byteLength, 'byte')}`;
}

const numberToken = (value: number): Token => ({ kind: 'number', text: Object.is(value, -0) ? '-0' : String(value) });

function bracketed<T>(brackets: string, items: T[], limit: number, tokensOf: (item: T) => Token[]): Token[] {
  const parts = items.slice(0, limit).map(tokensOf);
  if (items.length > limit) parts.push([note(`… ${grouped(items.length - limit)} more`)]);
  return [plain(brackets[0]), ...joined(parts), plain(brackets[1])];
}

export function toTokens(decoded: Decoded, brevity: Brevity = ONE_LINE): Token[] {
  switch (decoded.kind) {
    case 'number':
      return [numberToken(decoded.value)];
    case 'float32':
      return [numberToken(shortestFloat32(decoded.value))];
    case 'bits':
      return [{ kind: 'number', text: `0x${(decoded.value >>> 0).toString(16).toUpperCase()}` }];
    case 'enum':
    case 'literal':
      return [{ kind: decoded.kind, text: String(decoded.value) }];
    case 'string':
      return [{ kind: 'string', text: quoted(decoded.value, brevity.characters) }];
    case 'object':
      return [{ kind: 'object', text: refText(decoded.value), ref: decoded.value }];
    case 'bulk':
      return [{ kind: 'bulk', text: bulkText(decoded.value) }];
    case 'list':
      return bracketed('[]', decoded.value, brevity.items, (item) => toTokens(item, brevity));
    case 'record':
      return bracketed('{}', decoded.value, brevity.items, ([name, field]) => [
        plain(`${printable(name)}: `),
        ...toTokens(field, brevity),
      ]);
  }
}
