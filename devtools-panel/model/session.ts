import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { lastPaintOf, type Pass, passAt } from '../../analysis/calls/passes.ts';
import { imageTitle } from '../../analysis/images/draw-images.ts';
import { lastCanvasPaint, lastShownPaint, type Paint } from '../../analysis/images/paint-targets.ts';
import type { Stage } from '../../analysis/shaders/sources.ts';
import type { Trace } from '../../analysis/trace/trace.ts';
import type { Trimmed } from '../../analysis/trim/trimmed.ts';
import { firstIndex } from '../../core/collections/first-index.ts';
import { RecentlyUsed } from '../../core/collections/recently-used.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import { type ImageRef, isSameAspect } from '../../core/state/image-ref.ts';
import type { OverlayKind } from '../../replay/experiments/experiment-service.ts';
import { pagePicture } from '../../replay/playback/page-picture.ts';
import { CallList } from './call-list.ts';
import { Comparison } from './comparison.ts';
import { Cost } from './cost.ts';
import { Diagnoses } from './diagnoses.ts';
import { Edits } from './edits.ts';
import { isFlightCapture, triggeringContext } from './flight-options.ts';
import { IdleQuestions } from './idle-questions.ts';
import { Inspector } from './inspector.ts';
import { MeshLook } from './mesh-look.ts';
import { Navigation } from './navigation.ts';
import type { Opened } from './opening.ts';
import { Picking } from './picking.ts';
import { Problems } from './problems.ts';
import type { Replay } from './replay.ts';
import { ShaderDebugger } from './shader-debugger.ts';
import { SourceMaps } from './source-maps.ts';
import { StateFollower } from './state-follower.ts';
import { Timeline } from './timeline.ts';
import { UserTask } from './user-task.ts';
import { clamp } from './work.ts';

export type Direction = -1 | 1;

/** From the top left. Without an image, it is of the one that the canvas pane shows. */
export interface PickedPixel {
  x: number;
  y: number;
  image?: ImageRef;
  /** The call whose picture it was picked on. */
  call?: number;
  /** A link led to it, and the user has not pointed at it. */
  isLinked?: boolean;
}

/** One open capture, and all that the views share about it. */
export class Session {
  readonly capture: Capture;
  readonly file: Blob;
  readonly name: string;
  readonly paints: Paint[];
  readonly passes: Pass[];
  readonly idleQuestions: IdleQuestions;
  readonly navigation: Navigation;
  /** The call that was selected at first. */
  readonly openedAt: number;
  readonly replay: Replay;
  readonly calls: CallList;
  readonly state: StateFollower;
  readonly inspector: Inspector;
  readonly picking: Picking;
  readonly cost: Cost;
  readonly timeline: Timeline;
  readonly comparison: Comparison;
  readonly trimming = new UserTask<Trimmed & { from: number }>();

  readonly problems: Problems;
  readonly diagnoses: Diagnoses;

  /** The context whose canvas, state and objects are shown. */
  readonly context = computed(() => this.navigation.context.value ?? this.contextOf(this.navigation.call.value));
  readonly pixel = signal<PickedPixel | undefined>(undefined);
  /** The last that the user pointed at, which chooses the debugger's fragment. */
  readonly pointedPixel = signal<PickedPixel | undefined>(undefined);
  /** By what was asked, as JSON. Each takes seconds, and links lead away from it. */
  readonly traces = new RecentlyUsed<string, Trace>(8);
  /** It is kept here, since enlarging the pane makes the Shader view anew. */
  readonly shaderStage = signal<Stage>('fragment');
  readonly shaderDebugger: ShaderDebugger;
  readonly overlay = signal<OverlayKind | ''>('');
  /** The canvas pane shows the canvas even while draws go to a framebuffer. */
  readonly staysOnCanvas = signal(false);
  /** What the canvas pane has on show. */
  readonly shownImage = computed((): ImageRef => {
    const { values, target, context = this.context.value } = this.replay.shown.value ?? {};
    return (values && target) ?? { context, object: 0 };
  });
  /** The call that the canvas pane is to show. After a click it is not the selected one. */
  readonly shownCall = computed((): number => {
    const held = this.picking.held.value?.canvas?.call;
    return typeof held === 'number' ? held : this.navigation.call.value;
  });
  readonly sourceMaps = new SourceMaps();
  readonly edits = new Edits();
  readonly meshLook = new MeshLook();
  /** The details pane has most of the window. */
  readonly isDetailed = signal(false);
  readonly showsPagePicture = signal(false);
  /** The rows that the user has opened or folded, by tree and path. They stay so from one call to the next. */
  readonly folds = signal<ReadonlyMap<string, boolean>>(new Map());
  readonly #stopEffects: (() => void)[];

  constructor(
    { capture, file, replay, paints, passes, outline, listing }: Opened,
    name: string,
    onError: (message: string) => void,
  ) {
    this.capture = capture;
    this.file = file;
    this.name = name;
    this.paints = paints;
    this.replay = replay;
    this.passes = passes;
    this.idleQuestions = new IdleQuestions(this.replay);
    this.calls = new CallList(capture, outline, listing, this.replay.errors);
    this.cost = new Cost(capture, this.replay);
    this.comparison = new Comparison(this.replay);
    this.state = new StateFollower(capture);
    const last = lastShownPaint(this.paints, triggeringContext(capture.manifest)) ?? lastShownPaint(this.paints);
    const picture = last && !last.isToLayer && pagePicture(capture, last.context);
    if (picture) replay.standIn.value = { call: 'page', context: last.context, picture };
    this.timeline = new Timeline(capture, replay, last?.context);
    const view = isFlightCapture(capture.manifest) && capture.frameCount > 1 ? 'timeline' : 'overview';
    const start = { call: last?.call ?? capture.callCount - 1, view };
    this.openedAt = start.call;
    this.navigation = new Navigation(start, (call) => this.calls.reveal(call));

    const { call } = this.navigation;
    this.inspector = new Inspector(capture, this.replay, this.navigation);
    this.picking = new Picking(this.replay, this.navigation, this.inspector);
    this.problems = new Problems(this.replay);
    this.diagnoses = new Diagnoses(capture, this.replay);
    this.shaderDebugger = new ShaderDebugger(this.replay, this.navigation, this.pointedPixel);
    // A replay that fails says so in its own place.
    this.#explainIfBlank().catch(() => {});
    this.#stopEffects = [
      this.inspector.close,
      effect(() => this.calls.search(onError)),
      effect(() => {
        const at = [call.value, this.context.value] as const;
        return untracked(() => this.state.moveTo(...at));
      }),
      this.pixel.subscribe((pixel) => {
        if (!pixel?.isLinked) this.pointedPixel.value = pixel;
      }),
      this.navigation.debug.subscribe((debug) => {
        if (debug || !this.shaderDebugger.hasEnlarged) return;
        this.shaderDebugger.hasEnlarged = false;
        this.isDetailed.value = false;
      }),
      () => this.picking.close(),
      this.staysOnCanvas.subscribe(() => this.picking.end()),
      this.navigation.context.subscribe(() => this.picking.end()),
      call.subscribe(() => {
        this.showsPagePicture.value = false;
      }),
      effect(() => {
        const context = this.context.value;
        const paint = this.staysOnCanvas.value ? undefined : passAt(this.passes, call.value)?.paints[0];
        const target = paint?.framebuffer && paint.context === context ? paint.target : undefined;
        const held = this.picking.held.value?.canvas;
        this.replay.show(
          this.showsPagePicture.value
            ? { call: 'page', context, target }
            : (held ?? { call: call.value, context, target }),
        );
      }),
    ];
  }

  async #explainIfBlank(): Promise<void> {
    const { capture } = this;
    const draws = this.paints.filter(
      ({ call }) => capture.tape.functionAt(capture.positionOf(call)).category === 'draw',
    );
    const draw = lastShownPaint(draws) ?? draws.at(-1);
    if (draw && !draw.isToLayer)
      await this.problems.explainBlankCanvas(draw, lastCanvasPaint(this.paints, draw.context) ?? draw);
  }

  /** The framebuffer that `shownImage` belongs to; 0 is the canvas. */
  get shownFramebuffer(): number {
    const { call, values } = this.replay.shown.value ?? {};
    return values ? (passAt(this.passes, call as number)?.paints[0].framebuffer ?? 0) : 0;
  }

  titleOf(image: ImageRef): string {
    return imageTitle(this.capture, image);
  }

  /** The picked pixel as one image's viewport sees it: undefined while it is another image's. */
  pixelOn(image: ImageRef): { value: PickedPixel | undefined } {
    const { pixel, navigation, shownImage, shownCall, picking } = this;
    const callOnShow = (): number => {
      const held = picking.held.value?.images;
      if (held && isSameAspect(held.image, image)) return held.call;
      return isSameAspect(shownImage.value, image) ? shownCall.value : navigation.call.value;
    };
    return {
      get value() {
        return pixel.value && isSameAspect(pixel.value.image ?? shownImage.value, image) ? pixel.value : undefined;
      },
      set value(to) {
        pixel.value = to && { x: to.x, y: to.y, image, call: callOnShow() };
      },
    };
  }

  /** The start belongs to the first context that draws, since engines often make one before it only to probe. */
  contextOf(call: number): number {
    if (call === SNAPSHOT) return this.paints[0]?.context ?? 0;
    return this.capture.tape.contextAt(this.capture.positionOf(call));
  }

  /** Moves to a call, or to the nearest that exists. */
  stepTo(call: number): void {
    batch(() => {
      this.calls.pickedSection.value = undefined;
      this.navigation.select({ call: clamp(call, SNAPSHOT, this.capture.callCount - 1) });
    });
  }

  /** Moves to a call, and brings it into the list's view. */
  visit(call: number): void {
    this.picking.end();
    this.stepTo(call);
    this.calls.reveal(call);
  }

  stepCall(direction: Direction): void {
    this.stepTo(this.navigation.call.value + direction);
  }

  stepDraw(direction: Direction): void {
    const paint = this.nearestPaint(direction);
    if (paint) this.stepTo(paint.call);
  }

  /** Moves to the last paint of the next or previous pass, where its picture is complete. */
  stepPass(direction: Direction): void {
    const paint = this.nearestPaint(direction, (each) => lastPaintOf(passAt(this.passes, each.call) as Pass) === each);
    if (paint) this.stepTo(paint.call);
  }

  /** The next or previous draw, clear or blit. When the user has chosen a context, only its own count. */
  nearestPaint(direction: Direction, fits: (paint: Paint) => boolean = () => true): Paint | undefined {
    const { paints } = this;
    const [call, context] = [this.navigation.call.value, this.navigation.context.value];
    const isLater = (index: number): boolean => paints[index].call >= call + Math.max(0, direction);
    for (let index = firstIndex(paints.length, isLater) + Math.min(0, direction); paints[index]; index += direction) {
      if ((context === undefined || paints[index].context === context) && fits(paints[index])) return paints[index];
    }
    return undefined;
  }

  paintAt(call: number): Paint | undefined {
    const paint = this.paints[firstIndex(this.paints.length, (index) => this.paints[index].call >= call)];
    return paint?.call === call ? paint : undefined;
  }

  close(): void {
    for (const stop of this.#stopEffects) stop();
    this.replay.close();
  }
}
