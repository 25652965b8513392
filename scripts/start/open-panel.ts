import type { FrameLocator, Page } from 'playwright-core';

/** By a pattern for its id. DevTools' own modules are the only way to choose a panel that may be hidden behind "»". */
export const showPanel = (devtools: Page, id = '^chrome-extension://.*WebGL$'): Promise<void> =>
  devtools.evaluate(`(async () => {
    const view = (await import('./ui/legacy/legacy.js')).InspectorView.InspectorView.instance();
    const find = () => view.tabbedPane.tabIds().find((id) => id.match(${JSON.stringify(id)}));
    while (!find()) await new Promise((resolve) => setTimeout(resolve, 50));
    await view.showPanel(find());
  })()`);

/** Opens the real DevTools on a page, with the WebGL panel showing. */
export async function openPanel(page: Page): Promise<{ devtools: Page; panel: FrameLocator }> {
  const context = page.context();
  const { targetInfo } = await (await context.newCDPSession(page)).send('Target.getTargetInfo');
  const session = await context.browser()?.newBrowserCDPSession();
  const [devtools] = await Promise.all([
    context.waitForEvent('page'),
    session?.send('Target.openDevTools', { targetId: targetInfo.targetId }),
  ]);
  await devtools.locator('iframe[src^="chrome-extension://"]').first().waitFor({ state: 'attached' });
  await showPanel(devtools);
  return { devtools, panel: devtools.locator('iframe[src$="/panel.html"]').contentFrame() };
}
