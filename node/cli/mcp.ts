import type { Command } from 'commander';
import type { BrowserOptions } from '../browser/launch.ts';
import { addCommand, softwareFlag } from './flags.ts';

async function mcp({ browser, software }: BrowserOptions): Promise<void> {
  // The SDK takes longer to load than the whole of a command that needs no browser.
  const { serve } = await import('../mcp/server.ts');
  await serve({ browser, software });
}

export function addMcp(program: Command): void {
  addCommand(program, 'mcp', 'Serve these questions to a coding assistant, over standard input and output')
    .addOption(softwareFlag())
    .action(mcp);
}
