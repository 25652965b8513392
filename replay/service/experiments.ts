import type { Timings } from '../../analysis/cost/timings.ts';
import { drawCallOf, mostInstances } from '../../analysis/draws/draw-call.ts';
import { primitiveAt } from '../../analysis/mesh/screen.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import * as GL from '../../core/api/gl.ts';
import type { ExperimentReplay } from '../experiments/experiment-replay.ts';
import type { ExperimentService } from '../experiments/experiment-service.ts';
import { explain } from '../experiments/explain.ts';
import { instanceAt } from '../experiments/instance-at.ts';
import { overlay } from '../experiments/overlays.ts';
import { pixelHistory } from '../experiments/pixel-history.ts';
import { readImage } from '../experiments/read-image.ts';
import { probe } from '../experiments/shader-probe.ts';
import { timeContext } from '../experiments/timings.ts';
import { targetFactsOf } from '../experiments/trials.ts';
import type { OpenReplay } from './open-replay.ts';

export function createExperiments(replay: () => OpenReplay): ExperimentService {
  const experimentOf = (context: number, edits: Edit[] = []): ExperimentReplay =>
    replay().experimentFor(context).edit(edits);

  function experimentOfDraw(call: number, edits?: Edit[]): ExperimentReplay {
    replay().inspections.stateAtDraw(call);
    return experimentOf(replay().capture.call(call).context, edits);
  }

  return {
    async imageAt(image, call, { most, edits } = {}) {
      const experiment = experimentOf(image.context, edits).after(call);
      const obstacles = edits?.length
        ? [...experiment.player.obstacles.keys()].filter((message) => message.includes('does not link'))
        : [];
      return { ...readImage(experiment, image, { most }), obstacles };
    },
    pixelHistory: async (image, x, y, call) => pixelHistory(experimentOf(image.context), image, x, y, call),
    async primitiveAt(call, x, y) {
      const experiment = experimentOfDraw(call).before(call);
      const fromBottom = targetFactsOf(experiment)[0].height - 1 - y;
      const isSingle = mostInstances(drawCallOf(experiment.capture.call(call)).subDraws) === 1;
      const instance = isSingle ? 0 : instanceAt(experiment, call, x, fromBottom);
      if (instance < 0) return null;
      const primitive = primitiveAt(replay().inspections.draw({ call, instance }).inspection, [
        x + 0.5,
        fromBottom + 0.5,
      ]);
      return primitive < 0 ? null : { instance, primitive };
    },
    overlay: async (call, kind) =>
      overlay(experimentOfDraw(call), call, kind, () => replay().inspections.draw({ call }).vertices),
    probe: async (ask) => probe(experimentOfDraw(ask.call, ask.edits), ask),
    async compileShader(context, stage, source) {
      const player = replay().playerFor(context);
      const gl = (player.executor ?? player.seek(player.capture.callCount - 1).executor)?.context.gl;
      const shader = gl?.createShader(stage === 'vertex' ? GL.VERTEX_SHADER : GL.FRAGMENT_SHADER);
      if (!gl || !shader) throw new RangeError(`Context ${context} is lost.`);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      const result = {
        compiled: gl.getShaderParameter(shader, GL.COMPILE_STATUS),
        log: gl.getShaderInfoLog(shader)?.replaceAll('\0', '') ?? '',
      };
      gl.deleteShader(shader);
      return result;
    },
    async timings() {
      const all: Timings = { method: 'clock', renderer: '', isSoftware: false, milliseconds: new Map() };
      for (const context of replay().capture.manifest.contexts.keys()) {
        const { milliseconds, ...how } = await timeContext(experimentOf(context));
        if (milliseconds.size > 0) Object.assign(all, how);
        for (const [call, time] of milliseconds) all.milliseconds.set(call, time);
      }
      return { ...all, isSoftware: /swiftshader|llvmpipe|software|basic render/i.test(all.renderer) };
    },
    explain: async (call) => explain(experimentOfDraw(call), replay().inspections, call),
  };
}
