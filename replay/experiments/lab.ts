import type { Edit } from '../../analysis/values/edit.ts';
import * as GL from '../../core/api/gl.ts';
import {
  availableSettings,
  INDEXED_SETTERS,
  initialValues,
  SETTINGS,
  type SettingGroup,
  type SettingValue,
  settingCall,
} from '../../core/api/settings.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { ImageFacts, ImageRef } from '../../core/state/image-ref.ts';
import { factsAt } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { isRecordingFeedback } from '../../core/state/rules/feedback.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { Editing } from '../playback/editing.ts';
import type { Executor } from '../playback/executor.ts';
import { Player } from '../playback/player.ts';
import { type ReplayContext, throwIfLost } from '../portability/replay-context.ts';
import { labContextClass } from './context-class.ts';

/** The page's queries would be in the way of an experiment's, and a deleted program could not be put back in use. */
const LEFT_OUT = new Set(['beginQuery', 'endQuery', 'queryCounterEXT', 'deleteProgram']);

const bindings = (gl: WebGL2RenderingContext): [pname: number, bind: (object: never) => void][] => [
  [GL.DRAW_FRAMEBUFFER_BINDING, (object) => gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, object)],
  [GL.READ_FRAMEBUFFER_BINDING, (object) => gl.bindFramebuffer(GL.READ_FRAMEBUFFER, object)],
  [GL.RENDERBUFFER_BINDING, (object) => gl.bindRenderbuffer(GL.RENDERBUFFER, object)],
  [GL.PIXEL_PACK_BUFFER_BINDING, (object) => gl.bindBuffer(GL.PIXEL_PACK_BUFFER, object)],
  [GL.VERTEX_ARRAY_BINDING, (object) => gl.bindVertexArray(object)],
  [GL.CURRENT_PROGRAM, (object) => gl.useProgram(object)],
];

/** A second replay of one context, always on WebGL 2, with the state model beside it. Experiments happen here. */
export class Lab {
  readonly capture: Capture;
  readonly contextId: number;
  readonly player: Player;
  readonly cursor: StateCursor;
  #editing: Editing;

  constructor(capture: Capture, context: number) {
    this.capture = capture;
    this.contextId = context;
    this.player = new Player(capture, context, labContextClass(capture, context));
    this.cursor = new StateCursor(capture);
    this.#editing = new Editing(capture, []);
    this.player.run = (executor, record, position) => {
      if (!LEFT_OUT.has(record.fn.coreName)) this.#editing.run(executor, record, position);
    };
  }

  get executor(): Executor {
    const { executor } = this.player;
    if (!executor || executor.lost)
      throw new RangeError(`Context ${this.contextId} does not exist at that call, or is lost.`);
    throwIfLost(executor.context.gl);
    return executor;
  }

  get context(): ReplayContext {
    return this.executor.context;
  }

  get gl(): WebGL2RenderingContext {
    return this.executor.context.gl;
  }

  /** The model where the replay stands. It knows nothing of edits. */
  get state(): ContextState {
    return this.cursor.seekPosition(this.player.next).contexts[this.contextId] as ContextState;
  }

  /** The edits hold until others are given. */
  edit(edits: Edit[]): this {
    if (JSON.stringify(edits) === JSON.stringify(this.#editing.edits)) return this;
    const editing = new Editing(this.capture, edits);
    this.player.disturb(...this.#editing.shaders, ...editing.shaders);
    this.player.obstacles.clear();
    this.player.isEdited = edits.length > 0;
    this.#editing = editing;
    return this;
  }

  before(call: number): this {
    this.player.seekPosition(this.capture.positionOf(call));
    return this;
  }

  after(call: number): this {
    this.player.seek(call);
    return this;
  }

  /** Makes a call once more, wherever the replay stands. */
  repeat(call: number): void {
    this.executor.run(this.capture.call(call));
  }

  factsOf(image: ImageRef): ImageFacts | undefined {
    return factsAt(this.cursor.seekPosition(this.player.next), image);
  }

  /** Gives some settings their initial values. */
  reset(groups: SettingGroup[] = SETTINGS): void {
    const { context } = this;
    for (const group of availableSettings(groups, (feature) => context.has(feature)))
      context.run(settingCall(group, initialValues(group)));
  }

  /** Gives some settings the page's values. */
  restore(groups: SettingGroup[] = SETTINGS): void {
    const { context, state } = this;
    for (const group of availableSettings(groups, (feature) => context.has(feature))) {
      const pnames = group.values.map(([pname]) => pname);
      context.run(
        settingCall(
          group,
          pnames.map((pname) => state.setting(pname) as SettingValue),
        ),
      );
      for (const buffer of state.drawBufferSettings.get(pnames[0])?.keys() ?? []) {
        const values = pnames.map((pname) => state.drawBufferSettings.get(pname)?.get(buffer)?.value as SettingValue);
        const setter = INDEXED_SETTERS[group.setter];
        context.run(
          setter
            ? settingCall({ ...group, setter, lead: [buffer] }, values)
            : [values[0] ? 'enableiOES' : 'disableiOES', GL.BLEND, buffer],
        );
      }
    }
  }

  /** `work` may change `groups`, the program in use, and the bound framebuffers, vertex array and pack buffer. */
  aside<T>(work: (gl: WebGL2RenderingContext) => T, groups: SettingGroup[] = SETTINGS): T {
    const { gl } = this;
    const kept = bindings(gl).map(([pname, bind]) => bind.bind(null, gl.getParameter(pname) as never));
    const isRecording = isRecordingFeedback(this.state);
    if (isRecording) gl.pauseTransformFeedback();
    try {
      return work(gl);
    } finally {
      for (const rebind of kept) rebind();
      this.restore(groups);
      if (isRecording) gl.resumeTransformFeedback();
    }
  }
}
