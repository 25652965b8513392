import { signal } from '@preact/signals';
import { mountPanel } from '../../mount.tsx';

async function download(address: string): Promise<Blob> {
  const url = new URL(address, location.href);
  if (url.origin !== location.origin) {
    throw new Error('The viewer loads captures only from its own site. Download the file, then open it here.');
  }
  const response = await fetch(url).catch(() => {
    throw new Error('The server did not answer.');
  });
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return response.blob();
}

const dark = matchMedia('(prefers-color-scheme: dark)');
const themeNow = (): 'light' | 'dark' => (dark.matches ? 'dark' : 'light');
const theme = signal(themeNow());
dark.onchange = () => {
  theme.value = themeNow();
};

const panel = mountPanel(document.getElementById('app') as HTMLElement, { theme });
panel.session.subscribe((session) => {
  document.title = session ? `${session.name} – gltape` : 'gltape';
});

const query = new URLSearchParams(location.search);
const address = query.get('capture');
if (address)
  panel.open(download(address), query.get('name') || address.split(/[?#]/)[0].split('/').at(-1) || 'capture');
