import { plural } from '../../core/text/numbers.ts';
import { CommandError } from '../command-error.ts';
import { whole } from './tool.ts';

/** Clients cut off or refuse an answer that would crowd out the rest of a conversation. */
const MOST_CHARACTERS = 30_000;
const MOST_ITEMS = 1000;

export const pageFields = (limit: number) => ({
  from: whole.default(0).describe('The first entry to give: "next" of the page before'),
  limit: whole
    .min(1)
    .max(MOST_ITEMS)
    .default(limit)
    .describe('The most entries to give; long ones make a page shorter'),
});

export type PageAsk = { from: number; limit: number };

/** A page of a list of `total` entries, with the list under `name`. It has at least one entry, however long. */
export function pageOf(name: string, total: number, itemAt: (n: number) => unknown, { from, limit }: PageAsk): object {
  if (from > total) throw new CommandError(`from is ${from}, and the list has only ${plural(total, 'item')}.`);
  const items: unknown[] = [];
  for (let n = from, characters = 0; n < Math.min(total, from + limit); n++) {
    const item = itemAt(n);
    characters += JSON.stringify(item).length;
    if (characters > MOST_CHARACTERS && n > from) break;
    items.push(item);
  }
  const end = from + items.length;
  return { total, from, next: end < total ? end : undefined, [name]: items };
}

export const pageOfList = (name: string, list: unknown[], asked: PageAsk): object =>
  pageOf(name, list.length, (n) => list[n], asked);
