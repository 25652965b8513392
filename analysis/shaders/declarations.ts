import type { ShaderType } from '../../core/api/shader-types.ts';

/** A scalar or vector that is a variable or a part of one, by an expression that names it. */
export interface Leaf {
  name: string;
  base: Exclude<ShaderType['base'], 'sampler'>;
  components: number;
}

interface Variable {
  qualifiers: string[];
  type: string;
  name: string;
  /** The text of an array's size. */
  length?: string;
}

const QUALIFIERS =
  /^(const|in|out|inout|attribute|varying|uniform|flat|smooth|centroid|noperspective|sample|invariant|highp|mediump|lowp)$/;
const BASES: Record<string, Leaf['base'] | undefined> = { '': 'float', i: 'int', u: 'uint', b: 'bool' };
const MOST_ELEMENTS = 256;

/** Splits at a character, but not within any kind of brackets. A function's body ends a part too. */
function splitOutside(text: string, separator: string): string[] {
  const parts: string[] = [];
  let [depth, start, isBody] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '{' && depth === 0) isBody = text.slice(start, at).trimEnd().endsWith(')');
    depth += '([{'.includes(character) ? 1 : ')]}'.includes(character) ? -1 : 0;
    if (depth > 0 || (character !== separator && !(character === '}' && isBody))) continue;
    if (character === separator) parts.push(text.slice(start, at));
    start = at + 1;
  }
  return [...parts, text.slice(start)];
}

/** The global variables, structures and whole-number constants of expanded GLSL. */
export class Declarations {
  readonly variables: Variable[];
  readonly #structs = new Map<string, Variable[]>();
  readonly #constants = new Map<string, string>();

  constructor(expanded: string) {
    this.variables = this.#read(expanded.replace(/\blayout\s*\([^)]*\)/g, ' '));
  }

  /** Takes arrays, structures and matrices apart. A type that it does not know has no leaves. */
  leavesOf({ type, name, length }: Omit<Variable, 'qualifiers'>): Leaf[] {
    if (length !== undefined) {
      const count = Math.min(this.#evaluate(length) || 0, MOST_ELEMENTS);
      return Array.from({ length: count }, (_, n) => this.leavesOf({ type, name: `${name}[${n}]` })).flat();
    }
    const members = this.#structs.get(type);
    if (members) return members.flatMap((member) => this.leavesOf({ ...member, name: `${name}.${member.name}` }));
    const [, columns, rows = columns] = /^mat(\d)(?:x(\d))?$/.exec(type) ?? [];
    if (columns) return this.leavesOf({ type: `vec${rows}`, name, length: columns });
    const [, prefix, components] = /^([iub]?)vec(\d)$/.exec(type) ?? [];
    const base = components ? BASES[prefix] : Object.values(BASES).find((scalar) => scalar === type);
    return base ? [{ name, base, components: Number(components ?? 1) }] : [];
  }

  #read(text: string): Variable[] {
    return splitOutside(text, ';').flatMap((statement) => {
      const flat = statement.replace(/\bstruct\s*(\w*)\s*\{([\s\S]*)\}/, (_, given: string, body: string) => {
        const name = given || `struct${this.#structs.size}`;
        this.#structs.set(name, this.#read(body));
        return ` ${name} `;
      });
      const qualifiers: string[] = [];
      let rest = flat.trim();
      for (let word = /^\w+/.exec(rest)?.[0]; word && QUALIFIERS.test(word); word = /^\w+/.exec(rest)?.[0]) {
        qualifiers.push(word);
        rest = rest.slice(word.length).trimStart();
      }
      const [, type, typeLength, names = ''] = /^(\w+)\s*(?:\[([^\]]*)\])?([\s\S]*)$/.exec(rest) ?? [];
      return splitOutside(names, ',').flatMap((declarator) => {
        const [, name, length = typeLength, value] =
          /^\s*(\w+)\s*(?:\[([^\]]*)\])?\s*(?:=([\s\S]*))?$/.exec(declarator) ?? [];
        if (value && qualifiers.includes('const')) this.#constants.set(name, value);
        return name ? [{ qualifiers, type, name, length }] : [];
      });
    });
  }

  /** Sums and products of whole numbers and constants. Anything else is NaN. */
  #evaluate(text: string, depth = 0): number {
    const inner = /(?:\bu?int\s*)?\(([^()]*)\)/.exec(text);
    if (depth > 32) return Number.NaN;
    if (inner) return this.#evaluate(text.replace(inner[0], ` ${this.#evaluate(inner[1], depth + 1)} `), depth + 1);
    const [, left, operator, right] = /^(.*\w\s*)([-+])(.*)$/s.exec(text) ?? /^(.*)([*/])(.*)$/s.exec(text) ?? [];
    if (!operator) {
      const constant = this.#constants.get(text.trim());
      return constant === undefined
        ? Number(text.trim().replace(/u$/i, '') || 'NaN')
        : this.#evaluate(constant, depth + 1);
    }
    const [a, b] = [this.#evaluate(left, depth + 1), this.#evaluate(right, depth + 1)];
    return { '+': a + b, '-': a - b, '*': a * b, '/': Math.trunc(a / b) }[operator] as number;
  }
}
