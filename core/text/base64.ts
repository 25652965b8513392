// Every runtime has these, though the language's own library does not list them.
const runtime = globalThis as unknown as Record<'atob' | 'btoa', (text: string) => string>;
const { toBase64: encode } = Uint8Array.prototype as { toBase64?(this: Uint8Array): string };
const { fromBase64: decode } = Uint8Array as { fromBase64?(text: string): Uint8Array };

const MOST_ARGUMENTS = 1 << 14;

export function toBase64(bytes: Uint8Array): string {
  if (encode) return encode.call(bytes);
  let text = '';
  for (let at = 0; at < bytes.length; at += MOST_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + MOST_ARGUMENTS));
  }
  return runtime.btoa(text);
}

export function fromBase64(base64: string): Uint8Array {
  if (decode) return decode(base64);
  const text = runtime.atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
