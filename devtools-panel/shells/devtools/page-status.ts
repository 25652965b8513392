import type { TabInfo } from '../../../core/remote/extension-messages.ts';
import type { PolledFrame } from '../../../core/remote/frame-poller.ts';
import type { PageStatus } from '../../host.ts';

/** A request that meets a navigation finds no recorder either. */
const MISSES_TO_BE_SURE = 3;

export function statusOf(tab: TabInfo, frames: PolledFrame<number, Blob>[]): PageStatus {
  if (!tab.supported) return { kind: 'unsupported', reason: tab.reason };
  const { site } = tab;
  if (!tab.enabled) return { kind: 'off', site };
  const [top] = frames;
  if (top.misses >= MISSES_TO_BE_SURE) return { kind: 'needs-reload', site };
  if (!top.report) return { kind: 'connecting' };
  const realms = frames.flatMap(({ report }, index) =>
    report ? [{ id: report.realm, url: tab.frames[index].url, top: index === 0, contexts: report.contexts ?? [] }] : [],
  );
  return { kind: 'on', site, realms };
}

/** Throws when a page in this status cannot give a capture. */
export function checkCanCapture(status: PageStatus, fromReload: boolean): void {
  if (status.kind === 'unsupported') throw new Error(status.reason);
  if (status.kind === 'off') throw new Error(`gltape is off for ${status.site}, so nothing was captured.`);
  if (status.kind === 'needs-reload' && !fromReload) {
    throw new Error('This page was loaded without the recorder. Reload it, then capture again.');
  }
}
