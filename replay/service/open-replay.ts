import type { Finding } from '../../analysis/checks/model/findings.ts';
import { runChecks } from '../../analysis/checks/run-checks.ts';
import { type FrameFlow, findFrameFlow } from '../../analysis/frame-graph/frame-graph.ts';
import { RecentlyUsed } from '../../core/collections/recently-used.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { InTurn, Pace } from '../../core/steps/slices.ts';
import { nextTask } from '../../core/steps/slices.ts';
import { type Steps, withShares } from '../../core/steps/steps.ts';
import { ExperimentReplay } from '../experiments/experiment-replay.ts';
import { Inspections } from '../inspection/inspections.ts';
import type { Players } from '../inspection/players.ts';
import { Player } from '../playback/player.ts';
import { throwIfLost } from '../portability/replay-context.ts';
import { planSeeks, type SeekPlan } from '../seeking/seek-plan.ts';
import type { Verification } from '../verify/verification.ts';
import { verifyCapture } from '../verify/verify.ts';
import { SharedWork } from './shared-work.ts';
import { Task } from './task.ts';

/** One capture, and the contexts that replay it. */
export class OpenReplay implements Players {
  readonly capture: Capture;
  /** The task whose turn it is to move the replay. */
  turn = new Task();
  // A worker may have four contexts. The verification takes the third, and stand-in objects briefly the fourth.
  #player: Player | undefined;
  #experiment: ExperimentReplay | undefined;
  #hasRunToItsEnd = false;
  #seekPlan: SeekPlan | undefined;
  #inspections: Inspections | undefined;
  readonly #flows = new RecentlyUsed<number, FrameFlow>(4);
  readonly #closing = new AbortController();
  readonly #verification = new SharedWork<Verification>(this.closing);
  readonly #findings = new SharedWork<Finding[]>(this.closing);
  readonly #planningSeeks = new SharedWork<void>(this.closing);

  constructor(capture: Capture) {
    this.capture = capture;
  }

  /** The verification, if it has been asked for. */
  get verifying(): Promise<Verification> | undefined {
    return this.#verification.result;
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

  /** For the question whose turn it is. */
  async flowOf(frame: number): Promise<FrameFlow> {
    const flow =
      this.#flows.get(frame) ??
      (await this.turn.run('Finding which pass feeds which', findFrameFlow(this.inspections.cursor, frame)));
    this.#flows.set(frame, flow);
    return flow;
  }

  /** For the question whose turn it is. `doing` is shown to the user, as in "Timing the draws". */
  pace(doing: string): Pace {
    return this.turn.pace(doing);
  }

  verify(asking = new Task()): Promise<Verification> {
    return this.#verification.join(asking, async (task) => {
      // It starts after the questions that are waiting, since a first step can be long.
      await nextTask();
      this.#refuseAfterLoss();
      const verification = await task.run('Replaying', this.#verifying());
      this.#hasRunToItsEnd = true;
      return verification;
    });
  }

  prepareSeeking(asking = new Task()): Promise<void> {
    return this.#planningSeeks.join(asking, async (task) => {
      const verification = await this.verify(task);
      await nextTask();
      this.#seekPlan = await task.run('Preparing to seek', planSeeks(this.capture, verification));
    });
  }

  /** `inTurn` lets the checks use the replay only between other questions. */
  check(inTurn: InTurn, asking = new Task()): Promise<Finding[]> {
    return this.#findings.join(asking, async (task) => {
      const { errors } = await this.verify(task);
      const { capture, inspections } = this;
      const collapses = (call: number): boolean => {
        const { primitives, degenerate } = inspections.draw({ call }).inspection.figures;
        return primitives > 0 && degenerate === primitives;
      };
      const evidence = { errors: new Map(errors.map(({ call, error }) => [call, error])), collapses };
      await nextTask();
      return task.run('Checking the calls', runChecks(capture, inspections.contents.history, evidence), inTurn);
    });
  }

  /** Work that was cut short may have left them anywhere, so the next question gets new ones. */
  releasePlayers(): void {
    for (const player of [this.#player, this.#experiment?.player]) player?.release();
    this.#player = undefined;
    this.#experiment = undefined;
  }

  close(): void {
    this.#closing.abort(new DOMException('The capture was closed.', 'AbortError'));
    this.releasePlayers();
  }

  *#verifying(): Steps<Verification> {
    let done = 0;
    const steps = verifyCapture(this.capture, (records) => {
      done = records / this.capture.tape.length;
    });
    return yield* withShares(steps, () => done);
  }

  /** A lost context is made again only for a capture that has once run to its end. Any other may hang the GPU again. */
  #refuseAfterLoss(): void {
    if (!this.#hasRunToItsEnd) throwIfLost(this.#player?.executor?.context.gl);
  }
}
