import type { DebuggedRealm } from '../../../control/debugged-realms.ts';
import type { TabInfo } from '../../../control/extension-messages.ts';
import type { PolledFrame } from '../../../control/frame-poller.ts';
import { shortUrl } from '../../../control/realm-messages.ts';
import type { LiveRealm, MissedWorker, PageStatus, WorkerAccess } from '../../model/host.ts';

/** A document's frame id, or a worker. */
export type RealmKey = number | DebuggedRealm;

/** A request that meets a navigation finds no recorder either. */
const MISSES_TO_BE_SURE = 3;

function realmOf({ key, report }: PolledFrame<RealmKey>): LiveRealm[] {
  if (!report) return [];
  const outerWorker = typeof key === 'number' ? undefined : shortUrl(key.outerWorker ?? '');
  return [{ id: report.realm, ...report.place, outerWorker, contexts: report.contexts ?? [] }];
}

function missedWorkers(frames: PolledFrame<RealmKey>[], access: WorkerAccess): MissedWorker[] {
  const used = frames.flatMap(({ report }) => report?.workers ?? []);
  // The debugger knows better than a document which dedicated workers are still running.
  const late = frames.flatMap(({ key, report }): MissedWorker[] => {
    if (typeof key === 'number' || key.target?.isWaiting || report?.contexts?.length) return [];
    const url = shortUrl(key.target?.url ?? '');
    return [{ kind: 'dedicated', url, hasCanvas: used.some((each) => each.url === url && each.hasCanvas) }];
  });
  const all = [...late, ...used.filter(({ kind }) => kind !== 'dedicated' || access.kind !== 'on')];
  // A pool of workers makes one line.
  const byAddress = new Map<string, MissedWorker>();
  for (const worker of all.toSorted((a, b) => Number(b.hasCanvas) - Number(a.hasCanvas))) {
    if (!byAddress.has(worker.kind + worker.url)) byAddress.set(worker.kind + worker.url, worker);
  }
  return [...byAddress.values()];
}

export function statusOf(tab: TabInfo, frames: PolledFrame<RealmKey>[], workerAccess: WorkerAccess): PageStatus {
  if (!tab.supported) return { kind: 'unsupported', reason: tab.reason };
  const { site } = tab;
  if (!tab.enabled) return { kind: 'off', site };
  const [top] = frames;
  if (top.misses >= MISSES_TO_BE_SURE) return { kind: 'needs-reload', site };
  if (!top.report) return { kind: 'connecting' };
  const realms = frames.flatMap(realmOf);
  return {
    kind: 'on',
    site,
    realms,
    workerAccess,
    missedWorkers: missedWorkers(frames, workerAccess),
    closedSites: tab.lacking,
  };
}

/** Whether the page draws where only the debugger reaches, as far as its documents can tell. */
export function needsDebugger(frames: PolledFrame<RealmKey>[], isAboutToReload: boolean): boolean {
  const reports = frames.flatMap(({ report }) => report ?? []);
  if (isAboutToReload && reports.some(({ use, needsDebuggerAtLoad }) => needsDebuggerAtLoad && use !== 'none'))
    return true;
  const dedicated = reports.flatMap(({ workers }) => workers).filter(({ kind }) => kind === 'dedicated');
  if (dedicated.length === 0) return false;
  if (dedicated.some(({ hasCanvas }) => hasCanvas) || reports.some(({ placeholders }) => placeholders > 0)) return true;
  // With nothing else to record, a worker may have made a canvas of its own.
  return isAboutToReload && reports.every(({ use }) => use !== 'drawn');
}

/** Why a page in this status cannot give a capture, if it cannot. */
export function obstacleOf(status: PageStatus, fromReload: boolean): string | undefined {
  if (status.kind === 'unsupported') return status.reason;
  if (status.kind === 'off') return `gltape is off for ${status.site}, so nothing was captured.`;
  if (status.kind === 'needs-reload' && !fromReload) {
    return 'This page was loaded without the recorder. Reload it, then capture again.';
  }
}

/** For a capture of every context. */
export function notesOnMissedWorkers(status: PageStatus): string[] {
  return (status.kind === 'on' ? status.missedWorkers : [])
    .filter(({ hasCanvas }) => hasCanvas)
    .map(({ url }) => `The worker ${url} has a canvas, and is left out because the recorder was not in it.`);
}
