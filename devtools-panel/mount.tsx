import './styles/index.css';
import { render } from 'preact';
import { App } from './app.tsx';
import type { Host } from './model/host.ts';
import { Panel } from './model/panel.ts';
import { listenForShortcuts } from './shortcuts.ts';
import { PanelContext } from './ui/contexts.ts';

/** Starts the app in an element that fills the window. */
export function mountPanel(element: HTMLElement, host: Host): Panel {
  const panel = new Panel(host);
  host.theme.subscribe((theme) => {
    document.documentElement.dataset.theme = theme;
  });
  listenForShortcuts(panel);
  element.classList.add('app');
  render(
    <PanelContext.Provider value={panel}>
      <App />
    </PanelContext.Provider>,
    element,
  );
  return panel;
}
