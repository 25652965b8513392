import type { Member, StructType, Type } from './types.ts';

export interface Variable {
  kind: 'variable';
  name: string;
  type: Type;
  /** As written, such as `const`, `out` and `highp`. */
  qualifiers: string[];
  layout?: Map<string, number | undefined>;
  /** A constant's scalars, with a matrix column by column. Absent when it depends on the machine. */
  value?: number[];
  isBuiltIn: boolean;
}

/** One overload of a function. Its prototype and its definition share it. */
export interface Signature {
  kind: 'function';
  name: string;
  returns: Type;
  parameters: { type: Type; direction: 'in' | 'out' | 'inout' }[];
  isBuiltIn: boolean;
}

export type Declared = Variable | Signature | StructType;

/** What a name in the source stands for. */
export type Meaning = Declared | Member;

/** It can be asked about any place in it, by a token's index: a name holds only from its declaration on. */
export class Scope {
  readonly parent?: Scope;
  readonly #byName = new Map<string, { declared: Declared; from: number }[]>();

  constructor(parent?: Scope) {
    this.parent = parent;
  }

  declare(declared: Declared, from: number): void {
    const entries = this.#byName.get(declared.name);
    if (entries) entries.push({ declared, from });
    else this.#byName.set(declared.name, [{ declared, from }]);
  }

  /** What the nearest scope that has a name declares by it. Only functions can be several. */
  find(name: string, at: number): Declared[] {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const entries = scope.#byName.get(name);
      if (entries && entries[0].from <= at)
        return entries.filter(({ from }) => from <= at).map(({ declared }) => declared);
    }
    return [];
  }

  /** How many things this scope itself declares by a name. */
  count(name: string): number {
    return this.#byName.get(name)?.length ?? 0;
  }

  /** Those that can be named at a place, the nearest declaration first. */
  variablesAt(at: number): Variable[] {
    const nearest = new Map<string, Declared>();
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      for (const [name, [{ declared, from }]] of [...scope.#byName].reverse())
        if (from <= at && !nearest.has(name)) nearest.set(name, declared);
    }
    return [...nearest.values()].filter((declared) => declared.kind === 'variable');
  }
}
