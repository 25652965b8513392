import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import type { CallToolResult, ToolAnnotations } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import type { Picture } from '../../core/format/picture.ts';
import { printable } from '../../core/text/printable.ts';
import { encodePng } from '../../questions/formatting/png.ts';
import { reasonOf } from '../command-error.ts';
import { shrunk } from './shrink.ts';

export const whole = z.number().int().min(0);

/** No shell stands between a client and the server, so `~` is still there. */
export const pathField = (description: string) =>
  z
    .string()
    .trim()
    .min(1)
    .transform((path) =>
      /^file:\/\/\//i.test(path) ? fileURLToPath(path) : resolve(path.replace(/^~(?=[/\\])/, homedir())),
    )
    .describe(description);

export const file = pathField("A .gltape file: an absolute path, or one from the server's working folder");
export const call = whole.optional().describe('Just after this call (default: the last that drew to a canvas)');
export const draw = whole.optional().describe('This draw call (default: the last one to a canvas)');
export const context = whole.optional().describe("This context, as info lists it (default: the call's own)");
export const maxSize = whole.min(16).max(4096).default(1024).describe('A picture with a longer side is scaled down');

/** An answer with a picture beside its JSON. */
export class Illustrated {
  readonly json: object;
  readonly png: Uint8Array;

  constructor(json: object, picture: Picture, longestSide: number) {
    const { scale, ...sent } = shrunk(picture, longestSide);
    this.json = { ...json, shown: { width: sent.width, height: sent.height, scale } };
    this.png = encodePng(sent);
  }
}

interface Tool<Shape extends z.ZodRawShape> {
  description: string;
  input: Shape;
  /** Left out, the tool only reads. */
  effects?: ToolAnnotations;
  answer(input: z.output<z.ZodObject<Shape>>): Promise<object>;
}

export type AddTool = <Shape extends z.ZodRawShape>(name: string, tool: Tool<Shape>) => void;

const text = (words: string) => ({ type: 'text' as const, text: printable(words) });

function resultOf(answer: object): CallToolResult {
  if (!(answer instanceof Illustrated)) return { content: [text(JSON.stringify(answer))] };
  const data = Buffer.from(answer.png).toString('base64');
  return { content: [text(JSON.stringify(answer.json)), { type: 'image', mimeType: 'image/png', data }] };
}

/** The messages that the tools share with the command name its flags. */
const withoutFlags = (message: string): string =>
  message.replace(/--(attachment|face|timeout)\b/g, '$1').replace('`gltape texture` with only the file', 'images');

export const toolAdder =
  (server: McpServer): AddTool =>
  (name, { description, input, effects, answer }) => {
    const annotations = { readOnlyHint: !effects, openWorldHint: false, ...effects };
    // A misspelt name would silently give the default's answer.
    const inputSchema: z.ZodType = z.strictObject(input);
    server.registerTool(name, { description, inputSchema, annotations }, (given) =>
      answer(given as never)
        .then(resultOf)
        .catch((error) => ({ isError: true, content: [text(withoutFlags(reasonOf(error)))] })),
    );
  };
