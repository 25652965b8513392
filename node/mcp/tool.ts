import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { CallToolResult, ToolAnnotations, Tool as ToolListing } from '@modelcontextprotocol/sdk/types.js';
import { toJsonSchema } from '@valibot/to-json-schema';
import { printable } from '../../core/text/printable.ts';
import type { OptionFacts } from '../../questions/definition/options.ts';
import type { AnyAsked } from '../../questions/definition/question.ts';
import type { Watching } from '../../questions/definition/watching.ts';
import { checkOptions } from '../check-options.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { localPath } from '../local-path.ts';
import { watched } from '../watching.ts';

export interface Tool {
  name: string;
  description: string;
  options: Record<string, OptionFacts>;
  annotations: ToolAnnotations;
  answer(asked: AnyAsked): Promise<{ json: object; png?: Uint8Array }>;
}

function propertyOf({ kind, description, default: byDefault }: OptionFacts): object {
  // What JSON Schema can't say, such as that text is trimmed, is still checked at each call.
  const { $schema: _, ...schema } = toJsonSchema(kind.schema, { errorMode: 'ignore' });
  return { ...schema, description: description[0].toUpperCase() + description.slice(1), default: byDefault };
}

export function listingOf({ name, description, options, annotations }: Tool): ToolListing {
  const properties = Object.fromEntries(Object.entries(options).map(([option, facts]) => [option, propertyOf(facts)]));
  const required = Object.keys(options).filter((option) => options[option].required);
  return {
    name,
    description,
    inputSchema: { type: 'object', properties, required, additionalProperties: false },
    annotations,
  };
}

function checkInput({ name, options }: Tool, given: AnyAsked | undefined): AnyAsked {
  const asked = checkOptions(name, given, options);
  for (const [option, { kind }] of Object.entries(options)) {
    if (!kind.file || asked[option] === undefined) continue;
    const path = resolve(localPath(asked[option] as string));
    if (kind.ending && !kind.ending.pattern.test(path)) throw new CommandError(kind.ending.refusal);
    if (kind.file === 'output' && asked.overwrite === false && existsSync(path))
      throw new CommandError(`${path} exists. Choose another name, or pass overwrite.`);
    asked[option] = path;
  }
  return asked;
}

/** The messages that the tools share with the command name its flags. */
function withoutFlags(message: string, { options }: Tool): string {
  const asOption = (flag: string, words: string): string => {
    const name = words.replace(/-(.)/g, (_, first: string) => first.toUpperCase());
    return Object.hasOwn(options, name) ? name : flag;
  };
  return message.replace(/--([a-z]+(?:-[a-z]+)*)/g, asOption).replace('`gltape texture` with only the file', 'images');
}

const text = (words: string) => ({ type: 'text' as const, text: printable(words) });

export const failure = (message: string): CallToolResult => ({ isError: true, content: [text(message)] });

export async function callTool(
  tool: Tool,
  given: AnyAsked | undefined,
  watching: Watching = {},
): Promise<CallToolResult> {
  try {
    const { json, png } = await watched(watching, () => tool.answer(checkInput(tool, given)));
    const images = png
      ? [{ type: 'image' as const, mimeType: 'image/png', data: Buffer.from(png).toString('base64') }]
      : [];
    return { content: [text(JSON.stringify(json)), ...images] };
  } catch (error) {
    return failure(withoutFlags(reasonOf(error), tool));
  }
}
