import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { stackOf } from '../../../analysis/calls/calls.ts';
import { printable } from '../../../core/text/printable.ts';
import { fetchText, type ReadText, type SourceMaps, webOriginOf } from '../../model/source-maps.ts';
import { fileNameOf, parseFrame, type StackFrame } from '../../model/stack-frames.ts';
import { usePanel, useSession } from '../../ui/contexts.ts';
import { ToolButton } from '../../ui/controls.tsx';

export function Frame({ frame: { name, place }, sourceMaps }: { frame: StackFrame; sourceMaps: SourceMaps }): VNode {
  const { code } = usePanel().host;
  const original = place && sourceMaps.original(place);
  const shown = original ?? place;
  const where = shown && printable(`${fileNameOf(shown.url)}:${shown.line}`);
  const whole = shown && printable(`${shown.url}:${shown.line}:${shown.column}`);
  return (
    <li>
      <span class="frame-name">{name}</span>{' '}
      <span class="line token-note">{original?.text && printable(original.text.replaceAll('\t', ' '))}</span>{' '}
      {place && code ? (
        <button type="button" class="link" title={`Open ${whole} in Sources`} onClick={() => code.open(place)}>
          {where}
        </button>
      ) : (
        <span title={whole}>{where}</span>
      )}
    </li>
  );
}

/** A capture is untrusted, so each button names the one server that it would ask. */
function MapButtons({ scripts }: { scripts: string[] }): VNode {
  const { sourceMaps } = useSession();
  const { code } = usePanel().host;
  const chooser = useRef<HTMLInputElement>(null);
  const origins = code ? [] : [...new Set(scripts.flatMap((script) => webOriginOf(script) ?? []))];
  const fetchFrom = (origin: string): void => {
    const read: ReadText = async (url) => {
      if (webOriginOf(url) !== origin) throw new Error('it is on another server, so choose it as a file');
      return fetchText(url);
    };
    for (const script of scripts) if (webOriginOf(script) === origin) sourceMaps.load(script, read);
  };
  return (
    <>
      <ToolButton label="Choose source map files" icon="open" iconOnly onClick={() => chooser.current?.click()} />
      {origins.map((origin) => (
        <ToolButton key={origin} label={`Fetch maps from ${new URL(origin).host}`} onClick={() => fetchFrom(origin)} />
      ))}
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          sourceMaps.takeFiles(scripts, [...(currentTarget.files ?? [])]);
          currentTarget.value = '';
        }}
      />
    </>
  );
}

/** The JavaScript stack of a call. `missing` says how to get one. */
export function Stack({ call, title, missing }: { call: number; title: string; missing: VNode }): VNode {
  const { capture, sourceMaps } = useSession();
  const { code } = usePanel().host;
  const frames = call < 0 ? undefined : stackOf(capture, call)?.map(parseFrame);
  const scripts = [...new Set(frames?.flatMap(({ place }) => place?.url ?? []))];
  const lookups = scripts.map((script) => sourceMaps.lookups.value.get(script));
  useEffect(() => code && sourceMaps.loadMissing(scripts, code.read), [call]);
  if (!frames) return missing;
  const unmapped = scripts.filter((_, n) => lookups[n] === 'loading' || !lookups[n]?.map);
  const notes = lookups.flatMap((lookup, n) => {
    if (!lookup || lookup === 'loading' || lookup.map) return [];
    return lookup.failure ?? (code ? [] : `${fileNameOf(scripts[n])} names no source map.`);
  });
  return (
    <div class="stack" aria-busy={lookups.includes('loading')}>
      <div class="bar">
        <h3 class="subject">{title}</h3>
        {unmapped.length > 0 && <MapButtons scripts={unmapped} />}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and so the keyboard has to reach it. */}
      <ol aria-label={title} tabIndex={0}>
        {frames.map((frame, n) => (
          <Frame key={n} frame={frame} sourceMaps={sourceMaps} />
        ))}
      </ol>
      {notes.length > 0 && <p class="footnote">{printable(notes.join(' '))}</p>}
    </div>
  );
}
