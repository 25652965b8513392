import browser from 'webextension-polyfill';
import { mountPanel } from '../../mount.tsx';
import { InspectedTab } from './inspected-tab.ts';
import { followTheme } from './theme.ts';

mountPanel(document.getElementById('app') as HTMLElement, {
  theme: followTheme(),
  page: new InspectedTab(browser.devtools.inspectedWindow.tabId),
});
