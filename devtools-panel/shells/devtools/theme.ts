import { signal } from '@preact/signals';
import browser from 'webextension-polyfill';
import type { Host } from '../../model/host.ts';

export function followTheme(): Host['theme'] {
  const { panels } = browser.devtools;
  const themeOf = (name: string): 'light' | 'dark' => (name === 'dark' ? 'dark' : 'light');
  const theme = signal(themeOf(panels.themeName));
  const change = (name: string): void => {
    theme.value = themeOf(name);
  };
  // Firefox has the event, and Chrome the handler.
  panels.onThemeChanged?.addListener(change);
  (panels as { setThemeChangeHandler?(handler: typeof change): void }).setThemeChangeHandler?.(change);
  return theme;
}
