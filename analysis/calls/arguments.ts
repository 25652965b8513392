import { argument } from '../../core/api/arguments.ts';
import { maskName } from '../../core/api/enum-names.ts';
import type { Param } from '../../core/api/table/kinds.ts';
import type { Capture } from '../../core/format/capture.ts';
import { elementBytesOf, numbersOf } from '../../core/format/data-view.ts';
import type { Data, Image, Json, TapeRecord, Value } from '../../core/format/records.ts';
import {
  asEnum,
  asFloat,
  asList,
  asLiteral,
  asName,
  asNumber,
  asObject,
  asString,
  type Decoded,
} from '../values/decoded.ts';
import { asTextureUnit, decodeParameter } from '../values/parameter-values.ts';

/** The `pname` that gives a call's setting or answer its meaning. */
const pnameOf = (record: TapeRecord): number | undefined =>
  argument(record, record.fn.coreName === 'getIndexedParameter' ? 'target' : 'pname');

function decodeJson(capture: Capture, json: Json, decodeNumber: (value: number) => Decoded): Decoded {
  if (json === null || typeof json === 'boolean') return asLiteral(json);
  if (typeof json === 'number') return decodeNumber(json);
  if (typeof json === 'string') return asString(json);
  if (Array.isArray(json)) return asList(json.map((item) => decodeJson(capture, item, decodeNumber)));
  if (typeof json.object === 'number') return asObject(capture, json.object);
  const fields = Object.entries(json).map(([name, field]): [string, Decoded] => [
    name,
    decodeJson(capture, field, name === 'type' ? asEnum : asNumber),
  ]);
  return { kind: 'record', value: fields };
}

function decodeData(param: Param, data: Data): Decoded {
  if (param.kind === 'list') {
    const decode = param.enums ? asEnum : data.type === 'Float32Array' ? asFloat : asNumber;
    return asList(numbersOf(data).map((item) => decode(item)));
  }
  const { type, byteLength } = data;
  const length = byteLength / elementBytesOf(type);
  return { kind: 'bulk', value: { type: param.kind === 'plainArray' ? 'Array' : type, length, byteLength } };
}

function decodeNumber(record: TapeRecord, param: Param, value: number): Decoded {
  switch (param.kind) {
    case 'enum':
      return record.fn.coreName === 'activeTexture' ? asTextureUnit(value) : asEnum(value, param.group);
    case 'mask':
      if (param.group === 'bits') return { kind: 'bits', value };
      return value === 0 ? asNumber(0) : asName(maskName(value, param.group));
    case 'setting':
      return decodeParameter(pnameOf(record) ?? 0, value);
    default:
      return param.wire === 'f32' ? asFloat(value) : asNumber(value);
  }
}

function decodeValue(capture: Capture, record: TapeRecord, param: Param, value: Value): Decoded {
  if (value === null) return asLiteral(null);
  switch (param.wire) {
    case 'object':
      return asObject(capture, value as number);
    case 'data':
      return decodeData(param, value as Data);
    case 'image': {
      const { source, width, height } = value as Image;
      return { kind: 'bulk', value: { source, width, height } };
    }
    case 'bool':
    case 'string':
    case 'json':
      return decodeJson(capture, value as Json, (number) => decodeParameter(pnameOf(record) ?? 0, number));
    default:
      return decodeNumber(record, param, value as number);
  }
}

export function decodeArguments(capture: Capture, record: TapeRecord): Decoded[] {
  return record.args.map((value, n) => decodeValue(capture, record, record.fn.params[n], value));
}

/** Undefined for a function that gives the page nothing. */
export function decodeResult(capture: Capture, record: TapeRecord): Decoded | undefined {
  const { fn, result } = record;
  if (!fn.result || fn.result.kind === 'linkReport' || result === undefined) return undefined;
  return decodeValue(capture, record, fn.result, result);
}
