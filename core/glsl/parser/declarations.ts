import { LIMITS, quote, tooDeep } from '../language/glsl-error.ts';
import { wholeNumberOf } from '../preprocessor/tokens.ts';
import { constantValueOf } from '../tree/constants.ts';
import type { Declarator, Qualifier, StatementForm } from '../tree/nodes.ts';
import type { Signature, Variable } from '../tree/scope.ts';
import { isSameType, type Member, type StructType, structType, type Type, typeName } from '../tree/types.ts';
import { overloadFor, readArraySize, readAssignment, readTypeName, typeAhead } from './expressions.ts';
import { isQualifier } from './keywords.ts';
import type { TokenReader } from './token-reader.ts';

type Declaration = StatementForm & { kind: 'declaration' };

function readLayoutItem(reader: TokenReader): [string, number | undefined] {
  const name = reader.name();
  if (!reader.take('=')) return [name, undefined];
  const value = wholeNumberOf(reader.peek());
  if (value === undefined) throw reader.unexpected('a whole number');
  reader.at++;
  return [name, value];
}

function readQualifiers(reader: TokenReader): Qualifier[] {
  const qualifiers: Qualifier[] = [];
  for (let name = reader.peek(); isQualifier(name, reader.version); name = reader.peek()) {
    if (qualifiers.some((other) => other.name === name)) throw reader.fault(`'${name}' is there twice`);
    const start = reader.at++;
    if (name === 'layout') reader.expect('(');
    const layout = name === 'layout' ? new Map(reader.list(readLayoutItem)) : undefined;
    qualifiers.push({ name, layout, start, end: reader.at });
  }
  return qualifiers;
}

const variableOf = (name: string, type: Type, qualifiers: Qualifier[]): Variable => ({
  kind: 'variable',
  name,
  type,
  qualifiers: qualifiers.map((qualifier) => qualifier.name),
  layout: qualifiers.find(({ layout }) => layout)?.layout,
  isBuiltIn: name.startsWith('gl_'),
});

/** The braces of a structure or a block. Also gives the place of each member's name. */
function readMembers(reader: TokenReader, name: string): { type: StructType; places: Map<number, Member> } {
  const places = new Map<number, Member>();
  reader.expect('{');
  while (!reader.take('}')) {
    readQualifiers(reader);
    reader.descend();
    const type = reader.ascend(readType(reader));
    do places.set(reader.at, { kind: 'member', name: reader.name(), type: readArraySize(reader, type) });
    while (reader.take(','));
    reader.expect(';');
  }
  for (const [at, member] of places) reader.meanings.set(at, member);
  const type = structType(name, [...places.values()]);
  if (type.depth > LIMITS.nesting) throw tooDeep(reader.lineAt(reader.at - 1));
  return { type, places };
}

function readType(reader: TokenReader): Type {
  if (!reader.take('struct')) return readArraySize(reader, readTypeName(reader));
  const nameAt = reader.at;
  const { type } = readMembers(reader, reader.peek() === '{' ? '' : reader.name());
  if (type.name) reader.declare(type, nameAt);
  return readArraySize(reader, type);
}

/** The name holds only after its initializer, which may use an outer variable of the same name. */
function readDeclarator(reader: TokenReader, base: Type, qualifiers: Qualifier[]): Declarator {
  const start = reader.at;
  const name = reader.name();
  const declared = readArraySize(reader, base);
  const initializer = reader.take('=') ? readAssignment(reader) : undefined;
  if (initializer && !isSameType(declared, initializer.type))
    throw reader.fault(`${quote(name)} can't start as ${quote(typeName(initializer.type))}`, start);
  const isUnsized = declared.kind === 'array' && declared.length === undefined;
  const variable = variableOf(name, isUnsized && initializer ? initializer.type : declared, qualifiers);
  if (initializer && variable.qualifiers.includes('const')) variable.value = constantValueOf(initializer);
  reader.declare(variable, start);
  return { start, end: reader.at, variable, initializer };
}

/** Without a name of its own, a block's members are variables. */
function readBlock(reader: TokenReader, qualifiers: Qualifier[]): Declarator[] {
  const { type, places } = readMembers(reader, reader.name());
  if (reader.isAtName) return [readDeclarator(reader, type, qualifiers)];
  return [...places].map(([start, member]) => {
    const variable = variableOf(member.name, member.type, qualifiers);
    reader.declare(variable, start);
    return { start, end: start + 1, variable };
  });
}

function readInvariantNames(reader: TokenReader): void {
  do {
    const name = reader.name();
    const [variable] = reader.find(name);
    if (!variable) throw reader.fault(`${quote(name)} is not declared there`, reader.at - 1);
    reader.meanings.set(reader.at - 1, variable);
  } while (reader.take(','));
}

/** A constructor starts with a type too, but has a parenthesis after it. */
export function isAtDeclaration(reader: TokenReader): boolean {
  const word = reader.peek();
  if (word === 'struct' || word === 'precision' || isQualifier(word, reader.version)) return true;
  if (!typeAhead(reader)) return false;
  let ahead = 1;
  for (let depth = 0; reader.peek(ahead) === '[' || (depth > 0 && reader.peek(ahead)); ahead++)
    depth += reader.peek(ahead) === '[' ? 1 : reader.peek(ahead) === ']' ? -1 : 0;
  return reader.peek(ahead) !== '(';
}

/** Reads up to the semicolon. For a function it stops before the name, and gives the return type. */
export function readDeclaration(reader: TokenReader): Declaration | Type {
  reader.take('precision');
  const qualifiers = readQualifiers(reader);
  const declaration: Declaration = { kind: 'declaration', qualifiers, declarators: [] };
  if (qualifiers.length > 0 && reader.peek() === ';') return declaration;
  if (qualifiers.length > 0 && reader.isAtName && reader.peek(1) === '{')
    return { ...declaration, declarators: readBlock(reader, qualifiers) };
  if (qualifiers.at(-1)?.name === 'invariant' && reader.isAtName && !typeAhead(reader)) {
    readInvariantNames(reader);
    return declaration;
  }
  const type = readType(reader);
  if (reader.isAtName && reader.peek(1) === '(') return type;
  if (reader.isAtName) declaration.declarators.push(readDeclarator(reader, type, qualifiers));
  while (reader.take(',')) declaration.declarators.push(readDeclarator(reader, type, qualifiers));
  return declaration;
}

function readParameter(reader: TokenReader): Variable {
  const qualifiers = readQualifiers(reader);
  const type = readType(reader);
  return reader.isAtName ? readDeclarator(reader, type, qualifiers).variable : variableOf('', type, qualifiers);
}

/** From a function's name to its closing parenthesis. The reader's scope is the parameters', within the function's. */
export function readHeading(reader: TokenReader, returns: Type): { signature: Signature; parameters: Variable[] } {
  const nameAt = reader.at;
  const name = reader.name();
  reader.expect('(');
  const parameters = reader.list(readParameter);
  const inner = reader.scope;
  reader.scope = inner.parent ?? inner;
  const known = overloadFor(
    reader.find(name),
    parameters.map(({ type }) => type),
  );
  const signature: Signature = known ?? {
    kind: 'function',
    name,
    returns,
    parameters: parameters.map(({ type, qualifiers }) => ({
      type,
      direction: (['out', 'inout'] as const).find((word) => qualifiers.includes(word)) ?? 'in',
    })),
    isBuiltIn: false,
  };
  if (known) reader.meanings.set(nameAt, known);
  else reader.declare(signature, nameAt);
  reader.scope = inner;
  return { signature, parameters };
}
