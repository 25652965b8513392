import { drawCallOf } from '../../analysis/draws/draw-call.ts';
import { argument, objectArgument } from '../../core/api/arguments.ts';
import type { FunctionName, GlFunction } from '../../core/api/functions.ts';
import { hasParam } from '../../core/api/functions.ts';
import type { ObjectKind } from '../../core/api/table/kinds.ts';
import { numbersOf, offsetWithin, viewAs } from '../../core/format/data-view.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import { asLinkReport } from '../../core/state/model/link-report.ts';
import { failToLink, linkAsReported, parkUnreportedSamplers } from '../portability/linking.ts';
import { MemoryBudget } from '../portability/memory-budget.ts';
import { drawPlainly } from '../portability/plain-draws.ts';
import { raiseError } from '../portability/raise-error.ts';
import type { ReplayContext } from '../portability/replay-context.ts';
import type { Shortfall } from '../portability/shortfall.ts';
import { standIn } from '../portability/stand-ins.ts';
import { emptyDrawingBuffer, resizeDrawingBuffer } from './drawing-buffer.ts';
import { uploadImage } from './image-upload.ts';

/** A restored context is another context of the capture, and a replay has no headset. */
const NEVER_RUN: FunctionName[] = ['restoreContext', 'makeXRCompatible'];

/** What these change is in no section of the snapshot that a rewind knows to run again. */
const NOT_UNDONE: FunctionName[] = [
  'drawingBufferStorage',
  'beginPixelLocalStorageWEBGL',
  'framebufferTexturePixelLocalStorageWEBGL',
];

const ASK_WITHOUT_PNAME: FunctionName[] = [
  'getIndexedParameter',
  'getActiveAttrib',
  'getActiveUniform',
  'getActiveUniformBlockName',
];
/** Once the page has had its answer, an error from these would only tell of another linker, limit or extension. */
const asksOfTheMachine = (fn: GlFunction): boolean =>
  fn.category === 'getter' &&
  (hasParam(fn, 'pname') ? fn.coreName !== 'getVertexAttribOffset' : ASK_WITHOUT_PNAME.includes(fn.name));
/** What Chrome gives in place of null when it refuses these. */
const REFUSALS: { [Name in FunctionName]?: number } = { getBufferParameter: 0, getIndexedParameter: -1 };

const PLAIN_CATEGORIES: GlFunction['category'][] = ['draw', 'clear', 'bind', 'uniform', 'state'];

/** Makes a capture's records happen on a real context. */
export class Executor {
  readonly context: ReplayContext;
  /** The real objects, by the capture's ids. */
  readonly objects = new Map<number, { kind: ObjectKind; handle: unknown }>();
  /** The bytes that the last call read into an array. */
  readBack: Uint8Array | undefined;
  /** Something has happened to the context that no call can undo. */
  changedForGood = false;
  /** That can't be undone either, but it seldom matters. */
  enabledExtension = false;
  /** The capture lost its context here. */
  lost = false;
  /** A program may then use more than the page's did, and be meant to. */
  hasEditedShaders = false;
  readonly memory: MemoryBudget;
  readonly #blockIndices = new Map<number, number[]>();
  readonly #shortfall: Shortfall;
  readonly #onObstacle: (message: string) => void;

  /** `onObstacle` hears of what can't be told from the calls alone. */
  constructor(context: ReplayContext, shortfall: Shortfall, onObstacle: (message: string) => void) {
    this.context = context;
    this.#onObstacle = onObstacle;
    this.#shortfall = shortfall;
    this.memory = new MemoryBudget(context, context.ownLimits);
  }

  /** The real object for an id that the capture has made. */
  handleOf<Handle extends object>(id: number): Handle | null {
    return (this.objects.get(id)?.handle as Handle | undefined) ?? null;
  }

  /** Whether `run` does no more with a function's calls than to hand GL their arguments. A replay may leave out queries. */
  passesOn(fn: GlFunction): boolean {
    const { name, category, family, result } = fn;
    if (!PLAIN_CATEGORIES.includes(category) || result || family === 'query') return false;
    if (this.#shortfall.concerns(fn)) return false;
    return ![...NEVER_RUN, ...NOT_UNDONE, 'loseContext'].includes(name);
  }

  run(record: TapeRecord): void {
    const { fn } = record;
    try {
      if (fn.category === 'event') this.#runEvent(record);
      else if (fn.category !== 'unknown' && !this.lost && !NEVER_RUN.includes(fn.name)) this.#runCall(record);
    } catch (error) {
      if (!(error instanceof TypeError || error instanceof RangeError || error instanceof DOMException)) throw error;
      this.#onObstacle(`This browser rejects ${fn.name}: ${error.message}`);
    }
  }

  #runEvent(record: TapeRecord): void {
    const { fn } = record;
    const { context } = this;
    if (this.lost) return;
    if (fn.name === '@present') emptyDrawingBuffer(context);
    else if (fn.name === '@resize') resizeDrawingBuffer(context, argument(record, 'width'), argument(record, 'height'));
    else if (fn.name === '@lost') this.lost = this.changedForGood = true;
    else if (fn.name === '@colorSpace') {
      context.gl.drawingBufferColorSpace = argument<PredefinedColorSpace>(record, 'colorSpace');
      this.changedForGood = true;
    }
  }

  #runCall(record: TapeRecord): void {
    const { fn, result } = record;
    const wasAnswered = result !== null && result !== (REFUSALS[fn.name] ?? null);
    if (wasAnswered && asksOfTheMachine(fn)) return;
    const call = this.context.find(fn.name);
    const fit = this.#shortfall.fit(record);
    if (fit?.isLeftOut || (fit?.error && raiseError(this.context.gl, fit.error))) return;
    if (call) this.memory.charge(record);
    if (fn.family === 'delete') this.memory.free(this.handleOf(objectArgument(record) ?? 0));
    if (!call && fn.category === 'draw') drawPlainly(this.context, drawCallOf(record));
    else if (!call) {
      this.#onObstacle(
        `This browser lacks ${fn.name}${fn.extensions ? ` (${fn.extensions[0]})` : ''}, so the replay leaves it out.`,
      );
    } else if (fn.name === 'getExtension') {
      if (result) this.#enable(argument<string>(record, 'name'));
    } else if (fn.name === 'loseContext') {
      this.lost = this.changedForGood = true;
    } else if (fn.params.at(-1)?.kind === 'image') {
      uploadImage(this.context, call, record);
    } else if (fn.name !== 'linkProgram' || !this.#link(record)) {
      const made = call(...this.#argumentsOf(record));
      if (fn.result?.kind === 'object' && result)
        this.objects.set(result as number, { kind: fn.result.of, handle: made });
      this.changedForGood ||= NOT_UNDONE.includes(fn.name);
    }
  }

  #enable(name: string): void {
    if (!this.context.has(name) && this.context.enable(name)) this.enabledExtension = true;
  }

  /** Says whether it has linked the program, which it does if the capture has made it. */
  #link(record: TapeRecord): boolean {
    const { gl } = this.context;
    const id = argument(record, 'program');
    const report = asLinkReport(record.result);
    const program = this.handleOf<WebGLProgram>(id);
    if (!program) return false;
    if (!report?.linked) {
      // The snapshot's own programs have no report.
      if (!report || this.hasEditedShaders) this.context.link(program);
      else failToLink(this.context, program);
      return true;
    }
    const blockIndices = linkAsReported(this.context, program, report);
    this.#blockIndices.set(id, blockIndices ?? []);
    if (blockIndices && !this.hasEditedShaders) parkUnreportedSamplers(this.context, program, report);
    if (!blockIndices) {
      const sources = (gl.getAttachedShaders(program) ?? []).map((shader) => gl.getShaderSource(shader) ?? '');
      const why = this.#shortfall.lackOfShaders(sources) ?? gl.getProgramInfoLog(program)?.trim();
      this.#onObstacle(`Program ${id} does not link on this machine: ${why}`);
    }
    return true;
  }

  #argumentsOf({ fn, args }: TapeRecord): unknown[] {
    let data: Data | null = null;
    return args.map((value, n) => {
      const param = fn.params[n];
      switch (param.kind) {
        case 'object': {
          const known = this.objects.get(value as number);
          return known ? known.handle : value === 0 ? null : standIn(this.context.entry, param.of);
        }
        case 'list':
        case 'bytes':
        case 'pixels':
          data = value as Data | null;
          if (data && 'written' in param) this.readBack = data.bytes.slice();
          return data && viewAs(data.type, 'written' in param ? (this.readBack as Uint8Array) : data.bytes);
        case 'plainArray':
          return value && numbersOf(value as Data);
        case 'dataOffset':
          return offsetWithin(data, value as number);
        case 'blockIndex':
          return this.#blockIndices.get(argument({ fn, args }, 'program'))?.[value as number] ?? value;
        default:
          return value;
      }
    });
  }
}
