import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { projectRoot } from './server.ts';

/** A client of the built `gltape mcp`. `ask` gives a tool's JSON with its picture in `png`, or else `error`. */
export async function connectAssistant(cwd: string, ...flags: string[]) {
  const client = new Client({ name: 'test', version: '1' });
  const faults = [];
  client.onerror = (error) => faults.push(error);
  const args = [join(projectRoot, 'dist/cli.js'), 'mcp', '--software', ...flags];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd }));
  return {
    client,
    async ask(name: string, input: Record<string, unknown>) {
      const { content, isError } = await client.callTool({ name, arguments: input });
      if (isError) return { error: content[0].text };
      const png = content[1] && { png: decode(Buffer.from(content[1].data, 'base64')) };
      return { ...JSON.parse(content[0].text), ...png };
    },
    async close() {
      await client.close();
      // Anything but protocol on standard output would be among them.
      expect(faults).toEqual([]);
    },
  };
}
