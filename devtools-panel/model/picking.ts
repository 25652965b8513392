import { batch, computed, effect, signal, untracked } from '@preact/signals';
import type { Contour, PickAsk, Picked } from '../../analysis/picking/pick.ts';
import { type ImageRef, isSameAspect } from '../../core/state/image-ref.ts';
import type { Inspector } from './inspector.ts';
import { Latest } from './latest.ts';
import type { Navigation, Place } from './navigation.ts';
import type { PictureRequest, Replay } from './replay.ts';

export interface Click {
  ask: Required<PickAsk>;
  /** Where the clicked picture is. */
  pane: 'canvas' | 'images';
}

/** `picked` is null where nothing is drawn, and undefined until the answer has come. */
export interface ClickResult extends Click {
  picked?: Picked | null;
  failure?: string;
  contour?: Contour | null;
}

/** Clicks on pictures. Each selects the draw that is seen there, and the pictures stay as they were until another is. */
export class Picking {
  readonly #click = signal<Click | undefined>(undefined);
  readonly #picks: Latest<Click, Picked | null>;
  readonly #contours: Latest<Click, Contour | null>;
  readonly #replay: Replay;
  /** What was selected at the click, or by it. */
  #selected: Partial<Pick<Place, 'call' | 'part'>> = {};
  readonly #stopEffects: (() => void)[];

  /** What the canvas pane goes on showing, and the Images view if the click was there. */
  readonly held = signal<{ canvas?: PictureRequest; images?: { image: ImageRef; call: number } } | undefined>(
    undefined,
  );

  readonly result = computed((): ClickResult | undefined => {
    const [click, pick, contour] = [this.#click.value, this.#picks.result.value, this.#contours.result.value];
    if (!click || pick?.asked !== click) return click;
    const { value: picked, failure } = pick;
    return { ...click, picked, failure, contour: contour?.asked === click ? (contour.value ?? null) : undefined };
  });

  constructor(replay: Replay, navigation: Navigation, inspector: Inspector) {
    this.#replay = replay;
    this.#picks = new Latest(({ ask }) => replay.ask((service) => service.pick(ask)));
    this.#contours = new Latest(({ ask }) => replay.ask((service) => service.pickedContour(ask)));
    const select = (click: Click, { call, part }: Picked): void =>
      batch(() => {
        this.#selected = { call, part: part && { instance: part.instance, row: part.row } };
        navigation.follow(this.#selected);
        inspector.pickPrimitive(part?.primitive);
        // After the picture and the selected draw's views have asked their own questions.
        setTimeout(() => this.#click.value === click && this.#contours.ask(click));
      });
    this.#stopEffects = [
      this.#picks.result.subscribe((result) => {
        if (result?.value && result.asked === this.#click.value) select(result.asked, result.value);
      }),
      navigation.image.subscribe(() => this.held.peek()?.images && this.end()),
      effect(() => {
        const [call, part] = [navigation.call.value, navigation.part.value];
        if (call !== this.#selected.call || part !== this.#selected.part) untracked(() => this.end());
        this.#selected = { call, part };
      }),
    ];
  }

  /** Within `reach` pixels of the last click, it goes on to what lies behind. */
  click(pane: Click['pane'], { image, x, y, call, reach = 0 }: PickAsk): void {
    const last = this.result.value;
    const isAgain =
      last?.pane === pane &&
      last.ask.call === call &&
      !last.failure &&
      isSameAspect(last.ask.image, image) &&
      Math.hypot(last.ask.x - x, last.ask.y - y) <= reach;
    const ask = isAgain
      ? { ...last.ask, layer: (last.picked?.layer ?? last.ask.layer) + 1 }
      : { image, x, y, call, reach, layer: 0 };
    const shown = this.#replay.shown.value;
    const canvas = shown && {
      context: shown.context,
      target: shown.target,
      call: pane === 'canvas' ? call : shown.call,
    };
    const click = { pane, ask };
    batch(() => {
      this.held.value = { canvas, images: pane === 'images' ? { image, call } : undefined };
      this.#click.value = click;
    });
    void this.#picks.ask(click);
  }

  /** The selection stays, and the pictures follow it again. */
  end(): void {
    batch(() => {
      this.#click.value = undefined;
      this.held.value = undefined;
    });
  }

  close(): void {
    for (const stop of this.#stopEffects) stop();
  }
}
