import { argument } from '../../core/api/arguments.ts';
import * as WEBGL1 from '../../core/api/constants/webgl1.ts';
import * as WEBGL2 from '../../core/api/constants/webgl2.ts';
import { enumName, maskName } from '../../core/api/enum-names.ts';
import type { FunctionName } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { Param } from '../../core/api/table/kinds.ts';
import { PIXEL_TYPES } from '../../core/api/texture-formats.ts';
import type { Capture } from '../../core/format/capture.ts';
import { numbersOf, offsetWithin, placeOfImage } from '../../core/format/data-view.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import type { Data, Image, TapeRecord, Value } from '../../core/format/records.ts';
import { asLinkReport } from '../../core/state/model/link-report.ts';
import { decodeParameter } from '../values/parameter-values.ts';
import { floatLiteral, numberLiteral, stringLiteral, textLiteral } from './literals.ts';
import type { Script } from './script.ts';

const VALUES: Record<string, number | undefined> = GL;
/** A restored context is another context of the capture, and the page has no headset. */
const LEFT_OUT: FunctionName[] = ['restoreContext', 'makeXRCompatible'];

/** Turns one context's records into statements. It mirrors replay/playback/executor.ts, which runs them. */
export class ContextStatements {
  readonly #capture: Capture;
  readonly #script: Script;
  readonly #entry: ContextEntry;
  readonly #gl: string;
  readonly #objects = new Map<number, string>();
  /** By the extension's name in lower case. */
  readonly #extensions = new Map<string, string>();
  readonly #blockNames = new Map<number, string[]>();
  #isMade = false;

  constructor(capture: Capture, context: number, script: Script, variable: string) {
    this.#capture = capture;
    this.#script = script;
    this.#entry = capture.manifest.contexts[context];
    this.#gl = variable;
  }

  of(record: TapeRecord): string[] {
    const { fn, args, result } = record;
    this.#isMade ||= fn.coreName === '@create';
    if (!this.#isMade) return [];
    if (fn.category === 'event') return this.#event(record);
    if (fn.category === 'unknown') return [`// Left out, since gltape does not know it: ${stringLiteral(fn.name)}`];
    if (LEFT_OUT.includes(fn.name) || (fn.category === 'getter' && fn.result?.kind !== 'object')) return [];
    if (fn.name === 'getExtension') return result ? this.#enable(argument<string>(record, 'name')) : [];
    const owner = fn.extensions
      ? fn.extensions.flatMap((name) => this.#extensions.get(name.toLowerCase()) ?? [])[0]
      : this.#gl;
    const isForeign = (value: Value, n: number): boolean =>
      fn.params[n].kind === 'object' && value !== 0 && !this.#objects.has(value as number);
    if (!owner || args.some(isForeign))
      return [`// GL refused ${fn.name} here: its object was outdated, or another context's.`];
    if (fn.params.at(-1)?.kind === 'image') return [this.#upload(record)];

    const call = `${owner}.${fn.name}(${this.#argumentsOf(record).join(', ')});`;
    if (fn.name === 'linkProgram') return [...this.#pinLocations(record), call];
    if (fn.result?.kind !== 'object' || !result) return [call];
    const kind = fn.result.of === 'uniformLocation' ? 'location' : fn.result.of;
    const name = this.#script.names.take(kind, this.#capture.ref(result as number)?.label);
    this.#objects.set(result as number, name);
    return [`const ${name} = ${call}`];
  }

  #event(record: TapeRecord): string[] {
    const gl = this.#gl;
    const size = `{ width: ${argument(record, 'width')}, height: ${argument(record, 'height')} }`;
    switch (record.fn.coreName) {
      case '@create': {
        const { api, attributes } = this.#entry;
        const options = Object.entries({ ...attributes, preserveDrawingBuffer: true }).map(
          ([name, value]) => `${name}: ${typeof value === 'string' ? stringLiteral(value) : value}`,
        );
        return [
          `const ${gl} = Object.assign(document.createElement('canvas'), ${size}).getContext('${api}', { ${options.join(', ')} });`,
          `document.body.append(${gl}?.canvas ?? 'This browser gives no ${api} context.');`,
        ];
      }
      case '@resize':
        return [`Object.assign(${gl}.canvas, ${size});`, `${this.#script.use('emptyCanvas')}(${gl});`];
      case '@present':
        return [`${this.#script.use('emptyCanvas')}(${gl});`];
      case '@colorSpace':
        return [`${gl}.drawingBufferColorSpace = ${stringLiteral(argument<string>(record, 'colorSpace'))};`];
      case '@section':
        return [''];
      default:
        return [];
    }
  }

  #enable(name: string): string[] {
    if (this.#extensions.has(name.toLowerCase())) return [];
    const variable = this.#script.names.take('extension', name.replace(/^[A-Z]+_/, ''));
    this.#extensions.set(name.toLowerCase(), variable);
    return [`const ${variable} = ${this.#gl}.getExtension(${stringLiteral(name)});`];
  }

  /** Attribute locations and block indices are the linker's choice, and another machine may choose otherwise. */
  #pinLocations(record: TapeRecord): string[] {
    const [id, report] = [argument(record, 'program'), asLinkReport(record.result)];
    const program = this.#objects.get(id);
    if (!report?.linked || !program) return [];
    this.#blockNames.set(
      id,
      report.blocks.map(({ name }) => name),
    );
    return report.attributes
      .filter(({ location }) => location >= 0)
      .map(({ name, location }) => `${this.#gl}.bindAttribLocation(${program}, ${location}, ${stringLiteral(name)});`);
  }

  #upload(record: TapeRecord): string {
    const { fn, args } = record;
    const { source, width, height, format, type, bytes } = args.at(-1) as Image;
    const given = this.#argumentsOf({ ...record, args: args.slice(0, -1) });
    if (!bytes && [GL.INVALID_ENUM, GL.INVALID_VALUE, GL.INVALID_OPERATION].includes(type as never))
      return `// GL refused ${fn.name} from ${stringLiteral(source)} here, with ${enumName(type)}.`;
    const call = (list: unknown[]): string => `${this.#gl}.${fn.name}(${list.join(', ')})`;
    if (!bytes)
      return `${call([...given, `new ImageData(${width || 1}, ${height || 1})`])}; // Its texels were not recorded.`;
    const texels = this.#script.array({ type: PIXEL_TYPES[type]?.array ?? 'Uint8Array', fromSequence: false, bytes });
    const layout = [format, type].map((value) => this.#constant(enumName(value), value));
    const upload = call([...placeOfImage(record, given.slice(0, -2)), ...layout, texels]);
    return `${this.#script.use('uploadTexels')}(${this.#gl}, () => ${upload});`;
  }

  #argumentsOf({ fn, args }: TapeRecord): string[] {
    let data: Data | null = null;
    return args.map((value, n) => {
      const param = fn.params[n];
      if (param.wire === 'data') {
        data = value as Data | null;
        return data ? this.#array(param, data) : 'null';
      }
      switch (param.kind) {
        case 'object':
          return this.#objects.get(value as number) ?? 'null';
        case 'string':
          return textLiteral(value as string);
        case 'strings':
          return `[${[value]
            .flat()
            .map((text) => stringLiteral(String(text)))
            .join(', ')}]`;
        case 'dataOffset':
          return numberLiteral(offsetWithin(data, value as number));
        case 'blockIndex': {
          const name = this.#blockNames.get(argument({ fn, args }, 'program'))?.[value as number];
          const program = this.#objects.get(argument({ fn, args }, 'program'));
          return name ? `${this.#gl}.getUniformBlockIndex(${program}, ${stringLiteral(name)})` : String(value);
        }
        case 'setting': {
          const decoded = decodeParameter(argument({ fn, args }, 'pname'), value as number);
          if (decoded.kind === 'enum') return this.#constant(decoded.value, value as number);
          return this.#scalar(param, value as number);
        }
        default:
          return this.#scalar(param, value as number);
      }
    });
  }

  #scalar(param: Param, value: number): string {
    if (param.kind === 'enum') return this.#constant(enumName(value, param.group), value);
    if (param.kind !== 'mask') return param.wire === 'f32' ? floatLiteral(value) : numberLiteral(value);
    const bits = maskName(value, param.group).split(' | ');
    return bits.map((name) => this.#constant(name, VALUES[name] ?? Number(name))).join(' | ');
  }

  #array(param: Param, data: Data): string {
    if (param.kind !== 'list' || !param.enums) return this.#script.array(data, 'written' in param);
    return `[${numbersOf(data)
      .map((value) => this.#constant(enumName(value), value))
      .join(', ')}]`;
  }

  #constant(name: string, value: number): string {
    if (VALUES[name] !== value) return value > 255 ? `0x${value.toString(16)}` : numberLiteral(value);
    if (name in WEBGL1 || (name in WEBGL2 && this.#entry.api === 'webgl2')) return `${this.#gl}.${name}`;
    this.#script.constants.set(name, value);
    return name;
  }
}
