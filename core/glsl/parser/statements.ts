import type { Block, Expression, Span, Statement, StatementForm } from '../tree/nodes.ts';
import type { Scope } from '../tree/scope.ts';
import { isAtDeclaration, readDeclaration, readHeading } from './declarations.ts';
import { readExpression } from './expressions.ts';
import type { TokenReader } from './token-reader.ts';

function spanned<Form extends StatementForm>(reader: TokenReader, read: () => Form): Form & Span & { scope: Scope } {
  const { at: start, scope } = reader;
  reader.descend();
  return Object.assign(reader.ascend(read()), { start, end: reader.at, scope });
}

function ended<T>(reader: TokenReader, read: T, mark = ';'): T {
  reader.expect(mark);
  return read;
}

const expressionBefore = (reader: TokenReader, mark: string): Expression | undefined =>
  ended(reader, reader.peek() === mark ? undefined : readExpression(reader), mark);

function readVariables(reader: TokenReader): StatementForm {
  const declaration = readDeclaration(reader);
  if (declaration.kind !== 'declaration') throw reader.fault("a function can't be declared within another");
  return declaration;
}

const readBlock = (reader: TokenReader): Block =>
  spanned(reader, () =>
    reader.inNewScope(() => {
      const statements: Statement[] = [];
      reader.expect('{');
      while (reader.peek() && reader.peek() !== '}') statements.push(readStatement(reader));
      return ended(reader, { kind: 'block' as const, statements, inner: reader.scope }, '}');
    }),
  );

/** What a condition or a loop governs has a scope of its own, with braces or without. */
const readBody = (reader: TokenReader): Statement => reader.inNewScope(() => readStatement(reader));

/** A loop's condition may declare a variable. */
const readLoopCondition = (reader: TokenReader): Expression | Statement =>
  isAtDeclaration(reader) ? spanned(reader, () => readVariables(reader)) : readExpression(reader);

function enclosed<T>(reader: TokenReader, read: (reader: TokenReader) => T): T {
  reader.expect('(');
  return ended(reader, read(reader), ')');
}

function readFor(reader: TokenReader): StatementForm {
  reader.expect('(');
  const setup = spanned(reader, () => readSimple(reader));
  const condition = ended(reader, reader.peek() === ';' ? undefined : readLoopCondition(reader));
  return { kind: 'for', setup, condition, step: expressionBefore(reader, ')'), body: readBody(reader) };
}

const readSimple = (reader: TokenReader): StatementForm =>
  isAtDeclaration(reader)
    ? ended(reader, readVariables(reader))
    : { kind: 'expression', expression: expressionBefore(reader, ';') };

function readForm(reader: TokenReader): StatementForm {
  const kind = reader.isAtName ? '' : reader.peek();
  reader.at++;
  switch (kind) {
    case 'if': {
      const [condition, body] = [enclosed(reader, readExpression), readBody(reader)];
      return { kind, condition, body, otherwise: reader.take('else') ? readBody(reader) : undefined };
    }
    case 'for':
      return reader.inNewScope(() => readFor(reader));
    case 'while':
      return reader.inNewScope(() => ({
        kind,
        condition: enclosed(reader, readLoopCondition),
        body: readBody(reader),
      }));
    case 'do': {
      const body = ended(reader, readBody(reader), 'while');
      return ended(reader, { kind, body, condition: enclosed(reader, readExpression) });
    }
    case 'switch':
      return { kind, condition: enclosed(reader, readExpression), body: readBlock(reader) };
    case 'case':
    case 'default':
      return { kind: 'case', expression: expressionBefore(reader, ':') };
    case 'return':
      return { kind, expression: expressionBefore(reader, ';') };
    case 'break':
    case 'continue':
    case 'discard':
      return ended(reader, { kind });
    default:
      reader.at--;
      return readSimple(reader);
  }
}

const readStatement = (reader: TokenReader): Statement =>
  reader.peek() === '{' ? readBlock(reader) : spanned(reader, () => readForm(reader));

/** A declaration or a function, outside any function. */
export const readGlobal = (reader: TokenReader): Statement =>
  spanned(reader, (): StatementForm => {
    if (reader.take(';')) return { kind: 'expression' };
    const read = readDeclaration(reader);
    if (read.kind === 'declaration') return ended(reader, read);
    return reader.inNewScope(() => ({
      kind: 'function',
      ...readHeading(reader, read),
      body: reader.take(';') ? undefined : readBlock(reader),
    }));
  });
