import browser from 'webextension-polyfill';
import type { SiteChoices } from '../../control/sites.ts';

/** The other sites that each tab's page embeds, by tab id. Kept only for tabs that are on. */
export type Embeds = Record<string, { site: string; embedded: string[] }>;

export async function loadChoices(): Promise<SiteChoices> {
  const { sites = [] } = await browser.storage.local.get('sites');
  return new Map(sites as [string, boolean][]);
}

export async function saveChoice(site: string, enabled: boolean): Promise<void> {
  await browser.storage.local.set({ sites: [...new Map(await loadChoices()).set(site, enabled)] });
}

export async function loadEmbeds(): Promise<Embeds> {
  const { embeds = {} } = await browser.storage.session.get('embeds');
  return embeds as Embeds;
}

export function saveEmbeds(embeds: Embeds): Promise<void> {
  return browser.storage.session.set({ embeds });
}

let lastChange: Promise<unknown> = Promise.resolve();

/** Runs changes one at a time, since each reads, changes and writes back. */
export function inTurn(change: () => Promise<void>): Promise<void> {
  const result = lastChange.then(change);
  lastChange = result.catch(() => {});
  return result;
}
