import type { Finding } from '../../analysis/checks/model/findings.ts';
import { runChecks } from '../../analysis/checks/run-checks.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { InTurn } from '../../core/steps/slices.ts';
import { nextTask, runInSlices } from '../../core/steps/slices.ts';
import { ExperimentReplay } from '../experiments/experiment-replay.ts';
import { Inspections } from '../inspection/inspections.ts';
import type { Players } from '../inspection/players.ts';
import { Player } from '../playback/player.ts';
import { throwIfLost } from '../portability/replay-context.ts';
import { planSeeks, type SeekPlan } from '../seeking/seek-plan.ts';
import type { Verification } from '../verify/verification.ts';
import { verifyCapture } from '../verify/verify.ts';

/** One capture, and the contexts that replay it. */
export class OpenReplay implements Players {
  readonly capture: Capture;
  /** How many of the tape's records the verification has replayed. */
  verified = 0;
  // A worker may have four contexts. The verification takes the third, and stand-in objects briefly the fourth.
  #player: Player | undefined;
  #experiment: ExperimentReplay | undefined;
  #verification: Promise<Verification> | undefined;
  #hasRunToItsEnd = false;
  #findings: Promise<Finding[]> | undefined;
  #planningSeeks: Promise<void> | undefined;
  #seekPlan: SeekPlan | undefined;
  #inspections: Inspections | undefined;
  readonly #closing = new AbortController();

  constructor(capture: Capture) {
    this.capture = capture;
  }

  /** The verification, if it has been asked for. */
  get verifying(): Promise<Verification> | undefined {
    return this.#verification;
  }

  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  get inspections(): Inspections {
    this.#inspections ??= new Inspections(this);
    this.#inspections.cursor.lifetimes = this.#seekPlan?.lifetimes;
    return this.#inspections;
  }

  playerFor(context: number): Player {
    this.#refuseAfterLoss();
    if (this.#player?.contextId !== context) {
      const player = new Player(this.capture, context);
      this.#player?.release();
      this.#player = player;
    }
    this.#player.seekPlan = this.#seekPlan;
    return this.#player;
  }

  experimentFor(context: number): ExperimentReplay {
    this.#refuseAfterLoss();
    if (this.#experiment?.contextId !== context) {
      const experiment = new ExperimentReplay(this.capture, context);
      this.#experiment?.player.release();
      this.#experiment = experiment;
    }
    this.#experiment.player.seekPlan = this.#seekPlan;
    this.#experiment.cursor.lifetimes = this.#seekPlan?.lifetimes;
    return this.#experiment;
  }

  feedbackPlayerFor(context: number): Player {
    return this.capture.manifest.contexts[context].api === 'webgl'
      ? this.experimentFor(context).edit([]).player
      : this.playerFor(context);
  }

  verify(): Promise<Verification> {
    this.#verification ??= this.#inBackground(this.#verifying());
    return this.#verification;
  }

  prepareSeeking(): Promise<void> {
    this.#planningSeeks ??= this.verify().then(async (verification) => {
      this.#seekPlan = await this.#inBackground(planSeeks(this.capture, verification));
    });
    return this.#planningSeeks;
  }

  /** `inTurn` lets the checks use the replay only between other questions. */
  check(inTurn: InTurn): Promise<Finding[]> {
    this.#findings ??= this.verify().then(({ errors }) => {
      const { capture, inspections } = this;
      const collapses = (call: number): boolean => {
        const { primitives, degenerate } = inspections.draw({ call }).inspection.figures;
        return primitives > 0 && degenerate === primitives;
      };
      const evidence = { errors: new Map(errors.map(({ call, error }) => [call, error])), collapses };
      return this.#inBackground(runChecks(capture, inspections.contents.history, evidence), inTurn);
    });
    return this.#findings;
  }

  close(): void {
    this.#closing.abort(new DOMException('The capture was closed.', 'AbortError'));
    for (const player of [this.#player, this.#experiment?.player]) player?.release();
  }

  /** It starts after the questions that are waiting, since a first step can be long. */
  async #inBackground<Result>(steps: Generator<void, Result>, inTurn?: InTurn): Promise<Result> {
    await nextTask();
    return runInSlices(steps, { signal: this.#closing.signal, inTurn });
  }

  *#verifying(): Generator<void, Verification> {
    this.#refuseAfterLoss();
    const verification = yield* verifyCapture(this.capture, (done) => {
      this.verified = done;
    });
    this.#hasRunToItsEnd = true;
    return verification;
  }

  /** A lost context is made again only for a capture that has once run to its end. Any other may hang the GPU again. */
  #refuseAfterLoss(): void {
    if (!this.#hasRunToItsEnd) throwIfLost(this.#player?.executor?.context.gl);
  }
}
