import { computed, signal } from '@preact/signals';
import type { Finding, Severity } from '../../analysis/checks/model/findings.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { Replay } from './replay.ts';
import { messageOf } from './work.ts';

function isBlank({ pixels }: Picture): boolean {
  const colors = new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
  return colors.every((color) => color === colors[0]);
}

/** What the checks found, and the draw that is being explained. */
export class Problems {
  /** Undefined while the checks run. */
  readonly findings = signal<Finding[] | undefined>(undefined);
  readonly failure = signal<string | undefined>(undefined);
  readonly explained = signal<number | undefined>(undefined);
  /** The canvas showed one colour alone at the end. */
  readonly isCanvasBlank = signal(false);

  /** The gravest error or warning that shows at each call, or that the call is the cause of. */
  readonly marks = computed((): ReadonlyMap<number, { finding: Finding; isCause: boolean }> => {
    const marks = new Map<number, { finding: Finding; isCause: boolean }>();
    for (const finding of this.findings.value?.filter(({ severity }) => severity !== 'advice').reverse() ?? []) {
      if (finding.cause !== undefined) marks.set(finding.cause, { finding, isCause: true });
      for (const call of finding.calls) marks.set(call, { finding, isCause: false });
    }
    return marks;
  });

  readonly #replay: Replay;
  readonly #checking: Promise<void>;

  constructor(replay: Replay) {
    this.#replay = replay;
    this.#checking = replay
      .askInBackground((service) => service.check())
      .then(
        (findings) => {
          this.findings.value = findings;
        },
        (error) => {
          this.failure.value = messageOf(error);
        },
      );
  }

  /** Says whether the canvas ended blank and there is something to tell about it, starting from its last draw. */
  async explainBlankCanvas(context: number, call: number): Promise<boolean> {
    const picture = await this.#replay.ask((service) => service.pagePicture(context));
    if (picture && !isBlank(picture)) return false;
    const { verdict, target } = await this.#replay.ask((service) => service.explain(call));
    const isOneColorByDesign = verdict === 'drawn' && target?.object === 0;
    if (isOneColorByDesign) await this.#checking;
    if (isOneColorByDesign && this.marks.value.size === 0) return false;
    this.isCanvasBlank.value = true;
    this.explained.value ??= call;
    return true;
  }

  count(severity: Severity): number {
    return this.findings.value?.filter((finding) => finding.severity === severity).length ?? 0;
  }
}
