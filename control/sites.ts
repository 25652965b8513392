/** A site is a host name, whatever the scheme and port. All local files count as one. */
export const LOCAL_FILES = 'local files';

/** The user's choices, by site. A site that is not listed has its default. */
export type SiteChoices = ReadonlyMap<string, boolean>;

const LOOPBACK_HOSTS = ['localhost', '127.0.0.1', '[::1]'];

export function siteOf(address: string): string | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol === 'blob:') return siteOf(url.pathname);
  if (url?.protocol === 'file:') return LOCAL_FILES;
  // A URL's host may hold characters that a match pattern would refuse, or read as a wildcard.
  const isWeb = url && /^https?:$/.test(url.protocol) && /^([\w.-]+|\[[\da-f:]+\])$/.test(url.hostname);
  return isWeb ? url.hostname : undefined;
}

export function isEnabled(site: string, choices: SiteChoices): boolean {
  return choices.get(site) ?? (LOOPBACK_HOSTS.includes(site) || site.endsWith('.localhost'));
}

export function patternOf(site: string): string {
  return site === LOCAL_FILES ? 'file:///*' : `*://${site}/*`;
}

/** Match patterns for exactly the sites that are on. */
export function enabledPatterns(choices: SiteChoices): { matches: string[]; excludeMatches: string[] } {
  const chosen = (enabled: boolean): string[] => [...choices.keys()].filter((site) => choices.get(site) === enabled);
  return {
    matches: [...new Set([...LOOPBACK_HOSTS, '*.localhost', ...chosen(true)])].map(patternOf),
    excludeMatches: chosen(false).map(patternOf),
  };
}
