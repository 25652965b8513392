import type { Focus, Suspect } from '../../analysis/diagnosis/suspect.ts';
import { blanknessOf, isBlackAt } from '../../analysis/images/shades.ts';
import type { ImageContents } from '../../analysis/images/texels.ts';
import { drawnText, objectKeyOf, subjectField } from '../../analysis/subjects/subjects.ts';
import { findImageWriters, type WritersOf } from '../../analysis/trace/image-writers.ts';
import type { Trace } from '../../analysis/trace/trace.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import type { SettingCall } from '../../core/api/settings.ts';
import { cached } from '../../core/collections/cached.ts';
import { factsAt, type ImageRef } from '../../core/state/image-ref.ts';
import { type Pace, runInSlices } from '../../core/steps/slices.ts';
import { changedPixels, readAll } from '../experiments/changed-pixels.ts';
import { type PixelRun, runAtPixel } from '../experiments/debugger/pixel-run.ts';
import type { ExperimentReplay } from '../experiments/experiment-replay.ts';
import { isUnreadable } from '../experiments/picking/layers.ts';
import type { PickerSources } from '../experiments/picking/picker.ts';
import { pixelHistory } from '../experiments/pixel-history.ts';
import type { Pixel } from '../experiments/pixel-source.ts';
import { readImage } from '../experiments/read-image.ts';
import { trace } from '../experiments/tracing/tracer.ts';
import { type SurveyedDraw, type SurveyedPass, surveyFrame } from './survey.ts';

/** So many earlier frames are surveyed too, where they drew an image that the last one still reads. */
const MOST_EARLIER_FRAMES = 2;

/** What a focus stands for. */
export interface Focused {
  /** The draws at the pixel, whether they pass or not, or those of the object. */
  calls: Set<number>;
  /** By call: the pixel of its target. */
  pixels: Map<number, Pixel>;
  trace?: Trace;
}

export const settingEdit = (call: number, ...settings: SettingCall[]): Edit => ({ kind: 'state', call, settings });

const made = new WeakMap<ExperimentReplay, Diagnosing>();

/** A surveyed picture, and the experiments that the searches share. */
export class Diagnosing {
  readonly experiment: ExperimentReplay;
  readonly sources: PickerSources;
  readonly canvas: ImageRef;
  /** After this call the picture is complete. */
  readonly call: number;
  passes: SurveyedPass[] = [];
  draws: SurveyedDraw[] = [];
  picture!: ImageContents;
  writersOf!: WritersOf;
  readonly #runs = new Map<string, PixelRun | undefined>();
  readonly #focused = new Map<string, Focused>();

  private constructor(experiment: ExperimentReplay, sources: PickerSources, call: number) {
    this.experiment = experiment;
    this.sources = sources;
    this.canvas = { context: experiment.contextId, object: 0 };
    this.call = call;
  }

  static async of(experiment: ExperimentReplay, sources: PickerSources, call: number): Promise<Diagnosing> {
    const diagnosing = made.get(experiment) ?? (await new Diagnosing(experiment, sources, call).#survey());
    made.set(experiment, diagnosing);
    return diagnosing;
  }

  get pace(): Pace {
    return this.sources.pace('Looking for suspects');
  }

  /** The canvas has one colour, or shows nothing. */
  get isBlank(): boolean {
    return blanknessOf(this.picture.values as Uint8Array) !== undefined;
  }

  get isAllBlack(): boolean {
    const { values, width, height } = this.picture;
    for (let pixel = 0; pixel < width * height; pixel++) if (!isBlackAt(values, pixel)) return false;
    return true;
  }

  async #survey(): Promise<this> {
    const { experiment, sources, call: last } = this;
    const { capture } = experiment;
    const pace = sources.pace('Surveying the frame');
    const frame = capture.frameOf(last);
    this.writersOf = await runInSlices(findImageWriters(capture), { onPause: pace });
    this.passes = await surveyFrame(experiment, await sources.flowOf(frame), { last, isWanted: () => true, pace });
    this.picture = readImage(experiment.after(last), this.canvas);

    const older = new Map<number, Set<number>>();
    for (const { object } of new Set(this.passes.flatMap(({ draws }) => draws.flatMap(({ samplers }) => samplers)))) {
      const writer =
        object === undefined
          ? undefined
          : this.writersOf({ ...this.canvas, object }).findLast(({ call }) => call <= last);
      if (object && writer?.kind === 'draw' && capture.frameOf(writer.call) < frame)
        cached(older, capture.frameOf(writer.call), () => new Set()).add(object);
    }
    for (const [earlier, objects] of [...older].slice(0, MOST_EARLIER_FRAMES)) {
      const flow = await sources.flowOf(earlier);
      const ask = { last: flow.nodes[flow.nodes.length - 1].last, pace };
      this.passes.unshift(
        ...(await surveyFrame(experiment, flow, {
          ...ask,
          isWanted: ({ target }) => objects.has(target?.object ?? 0),
        })),
      );
    }
    this.draws = this.passes.flatMap(({ draws }) => draws);
    return this;
  }

  drawAt(call: number): SurveyedDraw | undefined {
    return this.draws.find((draw) => draw.call === call);
  }

  /** Such as `"Vase" (material "Brass")`, or else `The draw at call 12`. */
  nameOf(call: number, isFirstWord = true): string {
    const text = drawnText(this.experiment.capture, call);
    return text.startsWith('"') ? text : `${isFirstWord ? 'The' : 'the'} draw at call ${call}${text && ` (${text})`}`;
  }

  /** The fields of a suspect that say which draws it concerns. */
  about(...draws: { call: number }[]): Pick<Suspect, 'call' | 'calls' | 'subject'> {
    const [{ call }] = draws;
    return { call, calls: draws.map((draw) => draw.call), ...subjectField(this.experiment.capture, call) };
  }

  /** Gives undefined in place of the failure, where a shader can't be changed or run. */
  async attempt<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      return undefined;
    } finally {
      this.experiment.edit([]);
    }
  }

  /** What `find` makes of each group of draws. */
  async suspectsOf(
    groups: SurveyedDraw[][],
    find: (diagnosing: Diagnosing, group: SurveyedDraw[]) => Suspect | undefined | Promise<Suspect | undefined>,
  ): Promise<Suspect[]> {
    const suspects: Suspect[] = [];
    for (const group of groups) {
      const suspect = await this.attempt(() => find(this, group));
      if (suspect) suspects.push(suspect);
    }
    return suspects;
  }

  /** Whether a texture holds bytes that the page uploaded, and nothing that it drew. */
  isPicture(call: number, object: number): boolean {
    const image = { ...this.canvas, object };
    return (
      this.writersOf(image).every(({ kind }) => kind === 'upload' || kind === 'mipmap') &&
      factsAt(this.sources.inspections.cursor.seek(call), image)?.values === 'bytes'
    );
  }

  async runAt(call: number, pixel: Pixel): Promise<PixelRun | undefined> {
    const key = `${call} ${pixel}`;
    const { experiment, sources } = this;
    // A run outlives the question that made it, and reports to whichever asks now.
    const pace: Pace = (done) => this.pace(done);
    if (!this.#runs.has(key))
      this.#runs.set(
        key,
        await this.attempt(() => runAtPixel(experiment, sources.inspections.contents, call, pixel, pace)),
      );
    return this.#runs.get(key);
  }

  changedBy(edits: Edit[]): number {
    const edited = readImage(this.experiment.edit(edits).after(this.call), this.canvas);
    this.experiment.edit([]);
    return changedPixels([this.picture.values], [edited.values]).length;
  }

  /** The pixels of a pass's own picture that some edits change. */
  changedInPass({ image, node }: SurveyedPass, edits: Edit[]): number[] {
    const [plain, edited] = [[], edits].map((each) =>
      readAll(this.experiment.edit(each).after(node.last), image ? [image] : []),
    );
    this.experiment.edit([]);
    return changedPixels(plain, edited);
  }

  async focusOn(focus: Focus): Promise<Focused> {
    const key = JSON.stringify(focus);
    if (!this.#focused.has(key)) this.#focused.set(key, await this.#resolve(focus));
    return this.#focused.get(key) as Focused;
  }

  async #resolve({ pixel, call }: Focus): Promise<Focused> {
    const { experiment, sources } = this;
    const focused: Focused = { calls: new Set(), pixels: new Map() };
    if (call !== undefined) {
      const key = objectKeyOf(experiment.capture, call);
      const isOwn = (draw: SurveyedDraw): boolean =>
        key !== undefined && objectKeyOf(experiment.capture, draw.call) === key;
      focused.calls = new Set([call, ...this.draws.filter(isOwn).map((draw) => draw.call)]);
    }
    if (!pixel) return focused;
    focused.trace = await trace(experiment, sources, { image: this.canvas, x: pixel[0], y: pixel[1], call: this.call });
    for (const [n, { call: stepCall, image, x, y, kind }] of focused.trace.steps.entries()) {
      const pass = this.passes.find(({ node }) => node.first <= stepCall && stepCall <= node.last);
      const isScene = pass && (pass.draws.length > 1 || n === focused.trace.steps.length - 1);
      const ask = pass && {
        image,
        x,
        y,
        calls: [pass.node.first, pass.node.last] as [number, number],
        pace: this.pace,
      };
      const events = (ask && isScene && (await this.attempt(() => pixelHistory(experiment, ask)))) || [];
      for (const each of [...(kind === 'draw' ? [stepCall] : []), ...events.map((event) => event.call)]) {
        if (!this.drawAt(each) && each !== stepCall) continue;
        focused.calls.add(each);
        focused.pixels.set(each, [x, y]);
      }
    }
    return focused;
  }
}
