import browser, { type Scripting } from 'webextension-polyfill';
import { enabledPatterns, isEnabled, patternOf } from '../../control/sites.ts';
import { loadChoices, loadEmbeds } from './settings.ts';

type Script = Scripting.RegisteredContentScript;

function recorderAndBridge(name: string, where: Omit<Script, 'id'>): Script[] {
  const shared = { ...where, runAt: 'document_start', allFrames: true, matchOriginAsFallback: true } as const;
  return [
    { ...shared, id: `${name}-bridge`, js: ['bridge.js'] },
    { ...shared, id: `${name}-recorder`, js: [`${name}-recorder.js`], world: 'MAIN' },
  ];
}

async function wantedScripts(): Promise<Script[]> {
  const [choices, embeds] = await Promise.all([loadChoices(), loadEmbeds()]);
  const embedded = Object.values(embeds)
    .filter(({ site }) => isEnabled(site, choices))
    .flatMap((tab) => tab.embedded)
    .filter((site) => !isEnabled(site, choices));
  const matches = [...new Set(embedded)].map(patternOf);
  return [
    ...recorderAndBridge('site', enabledPatterns(choices)),
    ...(matches.length > 0 ? recorderAndBridge('embedded', { matches, persistAcrossSessions: false }) : []),
  ];
}

const scopeOf = (script: Script): string =>
  JSON.stringify([script.matches?.toSorted(), script.excludeMatches?.toSorted() ?? []]);

/** Makes the browser inject the recorder where the settings say. The browser then does so without this script. */
export async function updateInjection(): Promise<void> {
  const [wanted, current] = await Promise.all([wantedScripts(), browser.scripting.getRegisteredContentScripts()]);
  const scopes = new Map(current.map((script) => [script.id, scopeOf(script)]));
  const added = wanted.filter(({ id }) => !scopes.has(id));
  const changed = wanted.filter((script) => scopes.has(script.id) && scopes.get(script.id) !== scopeOf(script));
  const ids = [...scopes.keys()].filter((id) => !wanted.some((script) => script.id === id));
  if (added.length > 0) await browser.scripting.registerContentScripts(added);
  if (changed.length > 0) await browser.scripting.updateContentScripts(changed);
  if (ids.length > 0) await browser.scripting.unregisterContentScripts({ ids });
}
