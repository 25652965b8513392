const EXTENSION = '.gltape';
const DOWNLOAD_MS = 60_000;

/** Such as `example.com-2025-03-14-093005.gltape`, in local time. */
export function nameForCapture(pageUrl = ''): string {
  const address = URL.parse(pageUrl.replace(/^blob:/, ''));
  const host = address?.protocol === 'file:' ? 'local-files' : (address?.hostname ?? '');
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  const site = host.replace(/[^\w.-]/g, '') || 'capture';
  return `${site}-${local.slice(0, 10)}-${local.slice(11, 19).replaceAll(':', '')}${EXTENSION}`;
}

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file.slice(0, file.size, 'application/octet-stream'));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

export function saveCapture(file: Blob, name: string): void {
  download(file, name.toLowerCase().endsWith(EXTENSION) ? name : name + EXTENSION);
}

/** Offers every file, since mail and chat programs often rename a capture to `.zip`. */
export function chooseFile(onChosen: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', hidden: true });
  input.oncancel = () => input.remove();
  input.onchange = () => {
    input.remove();
    if (input.files?.[0]) onChosen(input.files[0]);
  };
  document.body.appendChild(input).click();
}

export const stemOf = (name: string): string => name.replace(/(\.(gltape|zip|gz))+$/i, '');
