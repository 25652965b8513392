import { plural } from '../../core/text/numbers.ts';
import { wholeNumber } from '../../questions/definition/kinds.ts';
import type { OptionFacts } from '../../questions/definition/options.ts';
import type { PageAsk, PagedList } from '../../questions/definition/question.ts';
import { CommandError } from '../command-error.ts';

/** Clients cut off or refuse an answer that would crowd out the rest of a conversation. */
const MOST_CHARACTERS = 30_000;
const MOST_ITEMS = 1000;

export const pageOptions = (limit: number): Record<keyof PageAsk, OptionFacts> => ({
  from: { kind: wholeNumber(0), description: 'the first entry to give: "next" of the page before', default: 0 },
  limit: {
    kind: wholeNumber(1, MOST_ITEMS),
    description: 'the most entries to give; long ones make a page shorter',
    default: limit,
  },
});

/**
 * The JSON with one page of each named list, and at least one entry, however long. Several lists are cut at the same
 * places, and `total` is the length of the longest.
 */
export function pageOf(json: object, names: readonly string[], { from, limit }: PageAsk): object {
  const lists = names.map((name) => (json as Record<string, PagedList>)[name]);
  const total = Math.max(...lists.map(({ length }) => length));
  if (from > total) throw new CommandError(`from is ${from}, and the list has only ${plural(total, 'item')}.`);
  const pages: unknown[][] = lists.map(() => []);
  let end = from;
  for (let characters = 0; end < Math.min(total, from + limit); end++) {
    const entries = lists.map((list) => (end < list.length ? [list.at(end)] : []));
    for (const entry of entries.flat()) characters += JSON.stringify(entry).length;
    if (characters > MOST_CHARACTERS && end > from) break;
    for (const [n, page] of pages.entries()) page.push(...entries[n]);
  }
  const rest = Object.entries(json).filter(([name]) => !names.includes(name));
  const paged = names.map((name, n) => [name, pages[n]]);
  return {
    ...Object.fromEntries(rest),
    total,
    from,
    next: end < total ? end : undefined,
    ...Object.fromEntries(paged),
  };
}
