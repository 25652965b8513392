// Draws every picture of the manual, the gallery and the stores again.
import { withBrowser } from '../node/browser/launch.ts';
import { drawGallery } from './pictures/gallery.ts';
import { drawIcons } from './pictures/icons.ts';
import { drawPanels } from './pictures/panel.ts';

await withBrowser({ draftExtensions: true }, async (browser) => {
  await drawGallery(browser);
  await drawIcons(browser);
});
await drawPanels();
