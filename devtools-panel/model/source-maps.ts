import { AnyMap, originalPositionFor, sourceContentFor, type TraceMap } from '@jridgewell/trace-mapping';
import { signal } from '@preact/signals';
import { fromBase64 } from '../../core/text/base64.ts';
import { type CodePlace, fileNameOf } from './stack-frames.ts';
import { messageOf } from './work.ts';

export interface FileText {
  text: string;
  /** The address in its `SourceMap` header. */
  mapHeader?: string;
}

/** Gives the text at an address. `script` is there when the address is that of the map which a script names. */
export type ReadText = (url: string, script?: string) => Promise<FileText>;

export type Lookup = { map?: TraceMap; failure?: string } | 'loading';

const MOST_BYTES = 256 << 20;
const TIMEOUT_MS = 20_000;

export const isMapHeader = (name: string): boolean => /^(x-)?sourcemap$/i.test(name);

export const webOriginOf = (url: string): string | undefined =>
  /^https?:/.test(url) ? URL.parse(url)?.origin : undefined;

/** With no cookies and no redirects, so that only the named address is reached. */
export async function fetchText(url: string, method = 'GET'): Promise<FileText> {
  if (!webOriginOf(url)) throw new Error('it is at no http or https address');
  const response = await fetch(url, {
    method,
    credentials: 'omit',
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw new Error('its server did not answer, or does not allow other sites to read it');
  });
  if (!response.ok) throw new Error(`its server answered with status ${response.status}`);
  if (Number(response.headers.get('content-length')) > MOST_BYTES) throw new Error('it is larger than 256 MiB');
  return { text: await response.text(), mapHeader: [...response.headers].find(([name]) => isMapHeader(name))?.[1] };
}

export const textFromBase64 = (base64: string): string => new TextDecoder().decode(fromBase64(base64));

function parseMap(text: string, url: string): TraceMap {
  try {
    const map = new AnyMap(text.replace(/^\uFEFF?(\)\]\}'.*\n)?/, ''), url);
    originalPositionFor(map, { line: 1, column: 0 });
    return map;
  } catch {
    throw new Error('it is no valid source map');
  }
}

/** Only comments may follow the one that names the map. */
export function mapCommentOf(text: string): string | undefined {
  const tail = text.slice(Math.max(0, text.lastIndexOf('sourceMappingURL=') - 4));
  return /^\/[/*][#@] sourceMappingURL=([^\s*]+|\S+)(?:\s*\*\/)?(?:\s*\n\/\/.*)*\s*$/.exec(tail)?.[1];
}

/** Undefined when the script names no map. A header goes before a comment. */
async function mapOf(script: string, read: ReadText): Promise<TraceMap | undefined> {
  const { text, mapHeader } = await read(script);
  const address = mapHeader || mapCommentOf(text);
  if (!address) return undefined;
  const [, header, data] = /^data:([^,]*),(.*)$/.exec(address) ?? [];
  if (data) return parseMap(header.endsWith(';base64') ? textFromBase64(data) : decodeURIComponent(data), script);
  const url = new URL(address, script).href;
  return parseMap((await read(url, script)).text, url);
}

/** The source maps of a capture's scripts. It reads nothing until it is told to. */
export class SourceMaps {
  /** By the script's address. */
  readonly lookups = signal<ReadonlyMap<string, Lookup>>(new Map());

  async load(script: string, read: ReadText): Promise<void> {
    const known = this.lookups.peek().get(script);
    if (known === 'loading' || known?.map) return;
    this.#set(script, 'loading');
    const lookup = await mapOf(script, read).then(
      (map) => ({ map }),
      (error) => ({ failure: `No source map for ${fileNameOf(script)}: ${messageOf(error)}.` }),
    );
    this.#set(script, lookup);
  }

  /** Takes `app.js.map`, or an `app.js` that holds its map, for the script `app.js`. */
  async takeFiles(scripts: string[], files: File[]): Promise<void> {
    const named = (name: string): File | undefined => files.find((file) => file.name === name);
    const read: ReadText = async (url, script) => {
      const name = fileNameOf(url);
      const file = named(name) ?? named(decodeURIComponent(name));
      if (!script && !file && named(`${name}.map`)) return { text: '', mapHeader: `${name}.map` };
      if (!file) throw new Error(`${script ? name : `${name}.map`} is not among the chosen files`);
      if (file.size > MOST_BYTES) throw new Error('it is larger than 256 MiB');
      const text = await file.text();
      // A chosen script has lost its headers.
      return { text, mapHeader: !mapCommentOf(text) && named(`${name}.map`) ? `${name}.map` : undefined };
    };
    await Promise.all(scripts.map((script) => this.load(script, read)));
  }

  /** Where a place was before the build, with the text of that line when the map has it. */
  original({ url, line, column }: CodePlace): (CodePlace & { text?: string }) | undefined {
    const lookup = this.lookups.value.get(url);
    const map = lookup === 'loading' ? undefined : lookup?.map;
    if (!map || line < 1 || column < 1) return undefined;
    const found = originalPositionFor(map, { line, column: column - 1 });
    if (found.source === null) return undefined;
    const text = sourceContentFor(map, found.source)?.split('\n', found.line)[found.line - 1];
    return { url: found.source, line: found.line, column: found.column + 1, text: text?.trim().slice(0, 200) };
  }

  #set(script: string, lookup: Lookup): void {
    this.lookups.value = new Map(this.lookups.peek()).set(script, lookup);
  }

  loadMissing(scripts: string[], read: ReadText): void {
    for (const script of scripts) if (!this.lookups.peek().has(script)) this.load(script, read);
  }
}
