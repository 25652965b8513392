// Cookies and storage, in Playwright's format. No message may quote them, so none of a parser's or Playwright's is passed on.
import { readFile } from 'node:fs/promises';
import type { BrowserContextOptions } from 'playwright-core';
import * as v from 'valibot';
import { CommandError, reasonOf } from '../command-error.ts';

export type StorageState = Exclude<BrowserContextOptions['storageState'], string | undefined>;

const entry = v.looseObject({ name: v.string(), value: v.string() });
const cookie = v.looseObject({
  ...entry.entries,
  expires: v.optional(v.number()),
  sameSite: v.optional(v.picklist(['Strict', 'Lax', 'None'])),
});
const StateSchema = v.pipe(
  v.looseObject({
    cookies: v.optional(v.array(cookie)),
    origins: v.optional(v.array(v.looseObject({ origin: v.string(), localStorage: v.optional(v.array(entry), []) }))),
  }),
  v.check(({ cookies, origins }) => !!(cookies ?? origins)),
);

/** A shorter value, such as "1" or "true", would be found in any sentence. */
const SHORTEST_SECRET = 6;

/** Windows PowerShell saves UTF-16, and other programs put a mark before UTF-8. */
function textOf(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

async function readJson(path: string): Promise<unknown> {
  const bytes = await readFile(path).catch((error) => {
    throw new CommandError(`The storage state ${path} can't be read: ${reasonOf(error)}.`);
  });
  try {
    return JSON.parse(textOf(bytes).trim());
  } catch {
    throw new CommandError(`The storage state ${path} is not JSON.`);
  }
}

export async function readStorageState(given: string | object): Promise<StorageState> {
  const isPath = typeof given === 'string';
  const result = v.safeParse(StateSchema, isPath ? await readJson(given) : given);
  if (result.success) return { cookies: [], origins: [], ...result.output } as StorageState;
  const place = v.getDotPath(result.issues[0]);
  throw new CommandError(
    `The storage state${isPath ? ` ${given}` : ''} is not in Playwright's format, { cookies, origins }${place ? `: look at ${place}` : ''}. \`playwright open --save-storage\` writes one.`,
  );
}

/** The texts of a value, and of any JSON that it holds, as a page might print them. */
function textsIn(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(textsIn);
  if (typeof value !== 'string') return [];
  try {
    return [value, ...(/^[[{"]/.test(value) ? textsIn(JSON.parse(value)) : [decodeURIComponent(value)])];
  } catch {
    return [value];
  }
}

/** Takes the values of cookies and storage out of a text from the page. */
export function withoutSecrets(text: string, { cookies = [], origins = [] }: Partial<StorageState>): string {
  return [...cookies, ...origins.flatMap(({ localStorage }) => localStorage)]
    .flatMap(({ value }) => textsIn(value))
    .filter(({ length }) => length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length)
    .reduce((rest, secret) => rest.replaceAll(secret, '…'), text);
}
