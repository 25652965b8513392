import browser from 'webextension-polyfill';
import { mountPanel } from '../../mount.tsx';
import { InspectedTab } from './inspected-tab.ts';
import { pageCode } from './page-code.ts';
import { followTheme } from './theme.ts';

mountPanel(document.getElementById('app') as HTMLElement, {
  code: pageCode(),
  theme: followTheme(),
  page: new InspectedTab(browser.devtools.inspectedWindow.tabId),
});
