// Asks a file everything that needs no browser.

import { runInNewContext } from 'node:vm';
import { bufferHistoryOf } from '../../analysis/buffers/history.ts';
import { callJson, callText } from '../../analysis/calls/calls.ts';
import { infoOf } from '../../analysis/calls/info.ts';
import { outlineOf } from '../../analysis/calls/outline.ts';
import { withPasses } from '../../analysis/calls/pass-outline.ts';
import { passesOf } from '../../analysis/calls/passes.ts';
import { runChecks } from '../../analysis/checks/run-checks.ts';
import { countCosts } from '../../analysis/cost/cost.ts';
import { memoryUses } from '../../analysis/cost/memory.ts';
import { exportPage } from '../../analysis/export/page.ts';
import { listPaints } from '../../analysis/images/paint-targets.ts';
import { listObjects, objectTree } from '../../analysis/state/objects.ts';
import { stateJson } from '../../analysis/state/state.ts';
import { stateTree } from '../../analysis/state/state-tree.ts';
import { effectsUpTo, slice } from '../../analysis/trim/slice.ts';
import { treeText } from '../../analysis/values/tree.ts';
import { API_TABLE } from '../../core/api/functions.ts';
import { CaptureError, openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { callTree } from '../../devtools-panel/model/call-tree.ts';

/** The JavaScript engine's own, which no user could act on. */
export const ENGINE_WORDS =
  /Invalid (typed )?array|out of bounds|outside the bounds|allocation failed|Maximum call|Invalid (count|string)|maximum size/i;

function finished<T>(steps: Generator<unknown, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs an export's script where nothing exists but a context that notes what is called. */
function checkExport(html: string) {
  const [, script, ...others] = html.split(/<script type="module">|<\/script/i);
  if (
    /<!--|<script/i.test(script) ||
    others.some((rest) => !/^>\s*(<script type="text\/plain" id="data\d+">[\w+/=]*)?$/.test(rest))
  )
    throw new Error('Text has broken out of the script.');
  const context = new Proxy(
    { canvas: {} },
    {
      get(own, name: string) {
        if (name in own || /^[A-Z]/.test(name)) return own[name] ?? 1;
        if (!Object.hasOwn(API_TABLE, name)) throw new Error(`The export calls ${name}.`);
        return () => context;
      },
    },
  );
  const document = {
    createElement: () => ({ getContext: () => context }),
    getElementById: () => ({ textContent: '' }),
    body: { append() {} },
  };
  runInNewContext(`'use strict';${script}`, { document, atob, ImageData: Object });
}

function* questionsOf(capture) {
  const { callCount, tape } = capture;
  const cursor = new StateCursor(capture);
  const calls = [...Array(callCount).keys()];
  yield () => capture.payloads.unpackAll();
  yield () => infoOf(capture);
  yield () => calls.map((call) => [callText(capture, call), callJson(capture, call), callTree(capture, call)]);
  yield () => withPasses(capture, outlineOf(capture), passesOf(capture, listPaints(capture)));
  for (const call of [-1, callCount >> 1, callCount - 1]) {
    yield () => [treeText(stateTree(cursor, call)), stateJson(cursor, call)];
  }
  yield () => listObjects(cursor, 0).map(({ ref }) => objectTree(cursor, cursor.objects.get(ref.id)));
  yield () => [memoryUses(cursor, 0), finished(countCosts(capture))];
  yield () => finished(runChecks(capture, bufferHistoryOf(capture), { errors: new Map(), collapses: () => false }));
  yield () => checkExport([...exportPage(capture)].join(''));
  yield () => {
    const effects = finished(effectsUpTo(capture, 0, tape.length - 1, new Set()));
    slice(effects, [...effects.keys()], -1);
  };
}

const isOwnSentence = (error) =>
  (error instanceof CaptureError || error instanceof RangeError) &&
  /^[^\n]+\.$/.test(error.message) &&
  !ENGINE_WORDS.test(error.message);

/** Gives whether the file opened, and each error that is not one of gltape's own sentences. */
export function exercise(file: Uint8Array) {
  const faults: Error[] = [];
  const attempt = (work) => {
    try {
      return work();
    } catch (error) {
      if (!isOwnSentence(error)) faults.push(error);
    }
  };
  const capture = attempt(() => openCapture(file));
  if (capture) for (const question of questionsOf(capture)) attempt(question);
  return { opened: Boolean(capture), faults };
}
