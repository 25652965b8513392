import { enumName } from '../../core/api/enum-names.ts';
import type { EnumGroup } from '../../core/api/table/kinds.ts';
import type { Capture, Ref } from '../../core/format/capture.ts';
import type { Json } from '../../core/format/records.ts';
import { jsonNumber, shortestFloat32 } from '../../core/text/numbers.ts';

/** What is said of an array or an image in place of its contents. */
export type Bulk =
  { type: string; length: number; byteLength: number } | { source: string; width: number; height: number };

/** A value with its meaning. JSON and display tokens are both made from this, so they can't disagree. */
export type Decoded =
  | { kind: 'number' | 'float32' | 'bits'; value: number }
  | { kind: 'enum' | 'string'; value: string }
  | { kind: 'literal'; value: boolean | null }
  | { kind: 'object'; value: Ref }
  | { kind: 'bulk'; value: Bulk }
  | { kind: 'list'; value: Decoded[] }
  | { kind: 'record'; value: [name: string, field: Decoded][] };

export const asNumber = (value: number): Decoded => ({ kind: 'number', value });
export const asFloat = (value: number): Decoded => ({ kind: 'float32', value });
export const asName = (value: string): Decoded => ({ kind: 'enum', value });
export const asEnum = (value: number, group?: EnumGroup): Decoded => asName(enumName(value, group));
export const asLiteral = (value: boolean | null): Decoded => ({ kind: 'literal', value });
export const asString = (value: string): Decoded => ({ kind: 'string', value });
export const asList = (value: Decoded[]): Decoded => ({ kind: 'list', value });

export function asObject(capture: Capture, id: number): Decoded {
  const value = capture.ref(id);
  return value ? { kind: 'object', value } : asLiteral(null);
}

export function toJson(decoded: Decoded): Json {
  switch (decoded.kind) {
    case 'number':
    case 'bits':
      return jsonNumber(decoded.value);
    case 'float32':
      return jsonNumber(shortestFloat32(decoded.value));
    case 'object':
      return { ...decoded.value };
    case 'list':
      return decoded.value.map(toJson);
    case 'record':
      return Object.fromEntries(decoded.value.map(([name, field]) => [name, toJson(field)]));
    default:
      return decoded.value;
  }
}
