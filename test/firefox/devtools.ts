// Drives Firefox's real DevTools. WebDriver reaches no panel of theirs, but it does reach the browser's own window.
import { mkdir } from 'node:fs/promises';
import { launchFirefox } from './launch.ts';

/** Runs in the browser's window. Gives the panel's address. */
async function showPanel() {
  const { require } = ChromeUtils.importESModule('resource://devtools/shared/loader/Loader.sys.mjs');
  const { gDevTools } = require('devtools/client/framework/devtools');
  const until = async (find) => {
    while (!find()) await new Promise((resolve) => setTimeout(resolve, 50));
    return find();
  };
  const toolbox = await gDevTools.showToolboxForTab(gBrowser.selectedTab, { toolId: 'webconsole' });
  const { id } = await until(() => toolbox.getAdditionalTools().find(({ label }) => label === 'WebGL'));
  await toolbox.selectTool(id);
  const frame = toolbox.doc.getElementById(`toolbox-panel-iframe-${id}`);
  window.views = { panel: await until(() => frame.contentDocument.querySelector('browser')) };
  await until(() => views.panel.currentURI?.spec.endsWith('/panel.html'));
  return views.panel.currentURI.spec;
}

/** Runs in the browser's window. Evaluates an expression in one of the extension's pages. */
function evaluateInView(view, expression) {
  const { messageManager } = views[view];
  const name = `gltape-test:${Math.random()}`;
  const script = `(async () => {
    const sandbox = Cu.Sandbox(content, { sandboxPrototype: content, wantXrays: false });
    return { json: await Cu.evalInSandbox(${JSON.stringify(`(async () => JSON.stringify(await (${expression}) ?? null))()`)}, sandbox) };
  })().catch((error) => ({ error: String(error) })).then((result) => sendAsyncMessage('${name}', result));`;
  return new Promise((resolve, reject) => {
    messageManager.addMessageListener(name, ({ data }) =>
      data.error ? reject(new Error(data.error)) : resolve(JSON.parse(data.json)),
    );
    messageManager.loadFrameScript(`data:text/javascript,${encodeURIComponent(script)}`, false);
  });
}

/** Runs in a view. Says whether there was such a control. */
function operate(name, value) {
  const nameOf = (element) => element.ariaLabel ?? (element.labels?.[0] ?? element).textContent.trim();
  const control = [...document.querySelectorAll('button, input')].find((element) => nameOf(element) === name);
  if (!control || control.disabled || control.hidden || control.ariaDisabled === 'true') return false;
  if (typeof value === 'number') {
    control.value = value;
    for (const type of ['input', 'change']) control.dispatchEvent(new Event(type, { bubbles: true }));
  } else if (control.checked !== value || value === undefined) control.click();
  return true;
}

const callOf = (action, args) => `(${action})(...${JSON.stringify(args)})`;

export async function launchWithExtension(extension: string, downloads: string) {
  await mkdir(downloads, { recursive: true });
  const browser = await launchFirefox({
    args: ['--remote-allow-system-access'],
    preferences: {
      'devtools.toolbox.footer.height': 550,
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
    },
  });
  await browser.installExtension(extension);
  const send = async (method, params) => (await browser.connection.send(method, params)).result;
  const [{ context }] = (await send('browsingContext.getTree', { 'moz:scope': 'chrome' })).contexts;

  async function inWindow(action, ...args) {
    const expression = `(async () => JSON.stringify(await ${callOf(action, args)} ?? null))()`;
    const answer = await send('script.evaluate', { expression, target: { context }, awaitPromise: true });
    if (answer.type !== 'success') throw new Error(answer.exceptionDetails.text);
    return JSON.parse(answer.result.value);
  }
  const viewOf = (view) => {
    const evaluate = (action, ...args) => inWindow(evaluateInView, view, callOf(action, args));
    return {
      evaluate,
      text: () => evaluate(() => document.body?.textContent ?? ''),
      operate: (...args) => evaluate(operate, ...args),
    };
  };
  return {
    browser,
    inWindow,
    tab: (await browser.pages())[0],
    async openPanel() {
      const url = await inWindow(showPanel);
      return { url, ...viewOf('panel') };
    },
    /** The popup's page, in a tab behind the one that it speaks of. */
    async openPopup(panelUrl) {
      await inWindow(
        async (url) => {
          views.popup = gBrowser.addTrustedTab(url).linkedBrowser;
          while (views.popup.currentURI?.spec !== url) await new Promise((resolve) => setTimeout(resolve, 50));
        },
        panelUrl.replace('panel.html', 'popup.html'),
      );
      return viewOf('popup');
    },
  };
}
