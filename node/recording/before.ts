import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { CommandError, reasonOf } from '../command-error.ts';

/** What the user does to a page that has loaded, such as logging in. */
export type Before = (page: Page) => unknown;

let imports = 0;

export async function loadBefore(given: string | Before): Promise<Before> {
  if (typeof given === 'function') return given;
  if (!existsSync(given)) throw new CommandError(`There is no file ${given} for --before.`);
  // A server for assistants lives on while the file is mended.
  const address = `${pathToFileURL(resolve(given))}?${imports++}`;
  const exported = await import(address).catch((error) => {
    const advice = /'export'|import statement/.test(error.message)
      ? ' Name it .mjs, so that Node takes it for a module.'
      : '';
    throw new CommandError(`${given} can't be loaded for --before: ${reasonOf(error).replace(/\.$/, '')}.${advice}`);
  });
  // CommonJS that was compiled from a module has its default export one level down.
  const before = exported.default?.default ?? exported.default;
  if (typeof before === 'function') return before;
  throw new CommandError(`${given} needs a default export for --before, such as: export default async (page) => { … }`);
}
