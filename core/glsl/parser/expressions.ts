import { LIMITS, quote, tooDeep } from '../language/glsl-error.ts';
import { PRECEDENCE, UNARY } from '../language/operators.ts';
import { wholeNumberOf } from '../preprocessor/tokens.ts';
import { builtInFunctions } from '../tree/built-ins.ts';
import { constantValueOf } from '../tree/constants.ts';
import type { Expression, ExpressionForm } from '../tree/nodes.ts';
import type { Declared, Signature } from '../tree/scope.ts';
import { binaryType, indexedType, isSameType, keywordType, numericType, type Type, typeName } from '../tree/types.ts';
import type { TokenReader } from './token-reader.ts';

const ASSIGNMENTS = new Set('= += -= *= /= %= <<= >>= &= ^= |='.split(' '));
const SWIZZLE_SETS = ['xyzw', 'rgba', 'stpq'];

const typesOf = (operands: Expression[]): string => quote(operands.map(({ type }) => typeName(type)).join(', '));

/** A node that ends where the reader stands. With no type, its operands do not fit. */
function node(
  reader: TokenReader,
  start: number,
  form: ExpressionForm,
  type: Type | undefined,
  operands: Expression[] = [],
): Expression {
  const height = 1 + operands.reduce((most, operand) => Math.max(most, operand.height), 0);
  if (height > LIMITS.nesting) throw tooDeep(reader.lineAt(start));
  if (type) return Object.assign(form, { start, end: reader.at, type, operands, height });
  const what = 'operator' in form ? `'${form.operator}'` : form.kind === 'conditional' ? "'?:'" : `the ${form.kind}`;
  throw reader.fault(`${what} does not take ${typesOf(operands)}`, reader.at - 1);
}

/** The type that the next token names, if it does. */
export function typeAhead(reader: TokenReader): Type | undefined {
  if (reader.tokens[reader.at]?.kind !== 'word') return undefined;
  const found = keywordType(reader.peek(), reader.version) ?? reader.find(reader.peek())[0];
  return found?.kind === 'variable' || found?.kind === 'function' ? undefined : found;
}

export function readTypeName(reader: TokenReader): Type {
  const type = typeAhead(reader);
  if (!type) throw reader.isAtName ? reader.fault(`${quote(reader.peek())} is no type`) : reader.unexpected('a type');
  if (type.kind === 'struct') reader.meanings.set(reader.at, type);
  reader.at++;
  return type;
}

/** Makes an array of a type if a size in brackets follows. */
export function readArraySize(reader: TokenReader, element: Type): Type {
  if (!reader.take('[')) return element;
  if (element.kind === 'array') throw reader.fault('WebGL has no arrays of arrays');
  const length = reader.peek() === ']' ? undefined : constantValueOf(readAssignment(reader))?.[0];
  if (length !== undefined && !(Number.isInteger(length) && length > 0))
    throw reader.fault(`an array can't have ${length} elements`);
  reader.expect(']');
  return { kind: 'array', element, length };
}

function readLiteral(reader: TokenReader): Expression {
  const start = reader.at++;
  const { text } = reader.tokens[start];
  const whole = wholeNumberOf(text);
  if (whole !== undefined) {
    const isUnsigned = /u$/i.test(text);
    return node(
      reader,
      start,
      { kind: 'literal', value: isUnsigned ? whole : whole | 0 },
      numericType(isUnsigned ? 'uint' : 'int'),
    );
  }
  const value = /[.e]/i.test(text) ? Number(text.replace(/f$/i, '')) : Number.NaN;
  if (Number.isNaN(value)) throw reader.fault(`${quote(text)} is no number`, start);
  return node(reader, start, { kind: 'literal', value }, numericType('float'));
}

function readConstructor(reader: TokenReader): Expression {
  const start = reader.at;
  const named = readArraySize(reader, readTypeName(reader));
  reader.expect('(');
  const operands = reader.list(readAssignment);
  const type = named.kind === 'array' ? { ...named, length: operands.length } : named;
  return node(reader, start, { kind: 'constructor' }, type, operands);
}

/** GLSL ES converts no argument, so an overload fits exactly or not at all. */
export const overloadFor = (candidates: Declared[], types: Type[]): Signature | undefined =>
  candidates.find(
    (each): each is Signature =>
      each.kind === 'function' &&
      each.parameters.length === types.length &&
      each.parameters.every(({ type }, n) => isSameType(type, types[n])),
  );

function readCall(reader: TokenReader, start: number, name: string): Expression {
  const [own, builtIn] = [reader.find(name), builtInFunctions(name, reader.version)];
  if (own.length + builtIn.length === 0) throw reader.fault(`${quote(name)} is not declared there`, start);
  const operands = reader.list(readAssignment);
  const types = operands.map(({ type }) => type);
  const callee = overloadFor(own, types) ?? overloadFor(builtIn, types);
  if (!callee) throw reader.fault(`no function ${quote(name)} takes ${typesOf(operands)}`, start);
  reader.meanings.set(start, callee);
  return node(reader, start, { kind: 'call', callee }, callee.returns, operands);
}

function readPrimary(reader: TokenReader): Expression {
  const start = reader.at;
  const text = reader.peek();
  if (reader.tokens[start]?.kind === 'number') return readLiteral(reader);
  if (reader.take('true') || reader.take('false'))
    return node(reader, start, { kind: 'literal', value: Number(text === 'true') }, numericType('bool'));
  if (reader.take('(')) {
    const inner = readExpression(reader);
    reader.expect(')');
    return node(reader, start, { kind: 'parentheses' }, inner.type, [inner]);
  }
  if (typeAhead(reader)) return readConstructor(reader);
  if (!reader.isAtName) throw reader.unexpected('a value');
  reader.at++;
  if (reader.take('(')) return readCall(reader, start, text);
  const [variable] = reader.find(text);
  if (variable?.kind !== 'variable')
    throw reader.fault(`${quote(text)} is ${variable ? 'a function' : 'not declared there'}`, start);
  reader.meanings.set(start, variable);
  return node(reader, start, { kind: 'variable', variable }, variable.type);
}

function readSelection(reader: TokenReader, whole: Expression): Expression {
  const { start, type } = whole;
  const name = reader.name();
  if (name === 'length' && type.kind === 'array' && reader.take('(')) {
    reader.expect(')');
    return node(reader, start, { kind: 'length' }, numericType('int'), [whole]);
  }
  const member = type.kind === 'struct' && type.members.get(name);
  if (member) {
    reader.meanings.set(reader.at - 1, member);
    return node(reader, start, { kind: 'member', member }, member.type, [whole]);
  }
  const letters = SWIZZLE_SETS.find((set) => set.includes(name[0])) ?? '';
  const components = Array.from(name.slice(0, 5), (letter) => letters.indexOf(letter));
  const isVector = type.kind === 'numeric' && type.columns === 1 && type.rows > 1;
  if (!isVector || components.length > 4 || components.some((component) => component < 0 || component >= type.rows))
    throw reader.fault(`${typesOf([whole])} has no ${quote(name)}`, reader.at - 1);
  return node(reader, start, { kind: 'swizzle', components }, numericType(type.base, components.length), [whole]);
}

function readUnary(reader: TokenReader): Expression {
  const start = reader.at;
  const prefix = reader.peek();
  if (UNARY.has(prefix) || prefix === '++' || prefix === '--') {
    reader.at++;
    reader.descend();
    const operand = reader.ascend(readUnary(reader));
    return node(reader, start, { kind: 'prefix', operator: prefix }, operand.type, [operand]);
  }
  for (let result = readPrimary(reader); ; ) {
    const operator = reader.peek();
    if (reader.take('.')) result = readSelection(reader, result);
    else if (reader.take('++') || reader.take('--'))
      result = node(reader, start, { kind: 'postfix', operator }, result.type, [result]);
    else if (reader.take('[')) {
      const index = readExpression(reader);
      reader.expect(']');
      result = node(reader, start, { kind: 'index' }, indexedType(result.type), [result, index]);
    } else return result;
  }
}

const binary = (reader: TokenReader, left: Expression, operator: string, right: Expression): Expression =>
  node(reader, left.start, { kind: 'binary', operator }, binaryType(operator, left.type, right.type), [left, right]);

function readBinary(reader: TokenReader, lowest: number): Expression {
  for (let left = readUnary(reader); ; ) {
    const operator = reader.peek();
    const level = PRECEDENCE.get(operator) ?? 0;
    if (level < lowest) return left;
    reader.at++;
    reader.descend();
    left = binary(reader, left, operator, reader.ascend(readBinary(reader, level + 1)));
  }
}

/** What may follow an operand at the lowest level: `?:` or an assignment. */
function readTail(reader: TokenReader, left: Expression): Expression {
  const operator = reader.peek();
  if (reader.take('?')) {
    const chosen = readExpression(reader);
    reader.expect(':');
    const other = readAssignment(reader);
    const type = isSameType(chosen.type, other.type) ? chosen.type : undefined;
    return node(reader, left.start, { kind: 'conditional' }, type, [left, chosen, other]);
  }
  if (!ASSIGNMENTS.has(operator)) return left;
  reader.at++;
  const right = readAssignment(reader);
  const result = operator === '=' ? right.type : binaryType(operator.slice(0, -1), left.type, right.type);
  const type = result && isSameType(result, left.type) ? left.type : undefined;
  return node(reader, left.start, { kind: 'assignment', operator }, type, [left, right]);
}

/** An expression with no comma outside its brackets. */
export function readAssignment(reader: TokenReader): Expression {
  reader.descend();
  return reader.ascend(readTail(reader, readBinary(reader, 1)));
}

export function readExpression(reader: TokenReader): Expression {
  let result = readAssignment(reader);
  while (reader.take(',')) result = binary(reader, result, ',', readAssignment(reader));
  return result;
}
