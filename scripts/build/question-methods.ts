// The library's methods follow from the questions by a mapped type, which is hard to read and carries no comments.
import ts from 'typescript';
import * as questions from '../../questions/all-questions.ts';
import { optionsIn } from '../../questions/definition/options.ts';
import type { Question } from '../../questions/definition/question.ts';

const HERITAGE = ' extends QuestionMethods {';

const parse = (text: string): ts.SourceFile => ts.createSourceFile('bundle.d.ts', text, ts.ScriptTarget.Latest, true);

const comment = (words: string): string => `/** ${words[0].toUpperCase()}${words.slice(1)}. */`;

const withoutUndefined = (type: ts.Node | undefined): string =>
  (type?.getText() ?? '').replace(/ \| undefined$/, '').replaceAll('\n', '\n\t');

/** Each `declare const x: Question<"name", (…) => …>`, by that name. */
function methodTypesIn(source: ts.SourceFile): Map<string, ts.FunctionTypeNode> {
  const types = new Map<string, ts.FunctionTypeNode>();
  for (const statement of source.statements.filter(ts.isVariableStatement)) {
    const [{ type }] = statement.declarationList.declarations;
    const [name, method] = type && ts.isTypeReferenceNode(type) ? (type.typeArguments ?? []) : [];
    if (method && ts.isFunctionTypeNode(method)) types.set(JSON.parse(name.getText()), method);
  }
  return types;
}

const literalIn = (node: ts.Node): ts.TypeLiteralNode | undefined =>
  ts.isTypeLiteralNode(node) ? node : ts.forEachChild(node, literalIn);

function methodText({ definition }: Question, type: ts.FunctionTypeNode | undefined): string {
  const { name, description, positional = [], needsBrowser } = definition;
  if (!type) throw new Error(`The declarations lack the type of the question ${name}.`);
  const optionsText = (union: ts.UnionTypeNode): string => {
    const members = literalIn(union)?.members ?? [];
    const lines = Object.entries(optionsIn('library', definition.options)).flatMap(([option, facts]) => {
      const member = [...members].find((each) => each.name?.getText() === option) as ts.PropertySignature | undefined;
      const byDefault = facts.default === undefined ? '' : ` (default: ${JSON.stringify(facts.default)})`;
      return member ? [comment(facts.description + byDefault), `${option}?: ${withoutUndefined(member.type)};`] : [];
    });
    const own = lines.length > 0 ? [`{\n${lines.map((line) => `\t\t${line}\n`).join('')}\t}`] : [];
    return `options?: ${[...(needsBrowser ? ['Watching'] : []), ...own].join(' & ')}`;
  };
  const parameters = type.parameters.map((parameter, n) =>
    n < positional.length
      ? `${positional[n]}: ${parameter.type?.getText()}`
      : optionsText(parameter.type as ts.UnionTypeNode),
  );
  const about = comment(needsBrowser ? description : `${description}. It needs no browser`);
  return `\n\t${about}\n\t${name}(${parameters.join(', ')}): ${type.type.getText().replaceAll('\n', '\n\t')};`;
}

function declaredName(statement: ts.Statement): string | undefined {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations[0].name.getText();
  return (statement as ts.DeclarationStatement).name?.getText();
}

/** Keeps the statements that an export leads to. */
function withoutUnreached(text: string): string {
  const { statements } = parse(text);
  const isExport = (statement: ts.Statement): boolean => /^export\b/.test(statement.getText());
  const reached = new Set(statements.filter((statement) => !declaredName(statement) || isExport(statement)));
  const visit = (node: ts.Node): void => {
    const isMemberName = (ts.isTypeElement(node.parent) || ts.isParameter(node.parent)) && node.parent.name === node;
    if (ts.isIdentifier(node) && !isMemberName)
      for (const statement of statements) if (declaredName(statement) === node.text) reached.add(statement);
    ts.forEachChild(node, visit);
  };
  for (const statement of reached) visit(statement);
  return `${statements.map((statement) => (reached.has(statement) ? statement.getFullText() : '')).join('')}\n`.trimStart();
}

/** Writes the methods out in a bundle of declarations, each with its question's descriptions. */
export function withQuestionMethods(bundle: string): string {
  if (!bundle.includes(HERITAGE)) return bundle;
  const types = methodTypesIn(parse(bundle));
  const methods = Object.values(questions).map((question) => methodText(question, types.get(question.name)));
  return withoutUnreached(bundle.replace(HERITAGE, () => ` {${methods.join('')}`));
}
