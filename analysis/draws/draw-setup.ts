import * as GL from '../../core/api/gl.ts';
import { shaderTypeOf } from '../../core/api/shader-types.ts';
import type { ConstantAttribute, ContextState } from '../../core/state/model/context-state.ts';
import type { BufferObject, Link, ProgramObject } from '../../core/state/model/objects.ts';
import { NEVER, type Slot } from '../../core/state/model/slot.ts';
import { inputsPlacedByLayout } from '../shaders/usage.ts';
import { byteSizeOf, type VertexFormat } from './vertex-format.ts';

/** What a program reads at one location. */
export interface ProgramInput {
  /** A matrix has an input for each column, as in "model[2]". */
  name: string;
  /** The whole variable's name and type. */
  variable: string;
  type: number;
  base: 'float' | 'int' | 'uint';
  components: number;
  /** Null when the vertex shader can't be read. */
  locationFrom: Slot<'layout' | 'bindAttribLocation' | 'linker'> | null;
}

/** One attribute location, as a draw finds it. */
export interface AttributeSlot {
  location: number;
  /** Null where the program reads nothing. */
  input: ProgramInput | null;
  enabled: Slot<boolean>;
  /** `buffer` is an id, or 0. `step` is the stride in effect, and `stride` the one that the page gave. */
  pointer: VertexFormat & { buffer: number; offset: number; stride: number; step: number; setAt: number };
  divisor: Slot<number>;
  /** The context's, and read while the array is disabled. */
  constant: Slot<ConstantAttribute>;
}

export type BufferFacts = Pick<BufferObject, 'id' | 'byteLength' | 'usage' | 'deleted' | 'allocatedAt' | 'writtenAt'>;

/** The state that decides which vertices a draw gets. It is plain data, with objects as ids, and 0 for none. */
export interface DrawSetup {
  webgl2: boolean;
  program: Slot<number>;
  /** False when no program is in use, or its last link failed. */
  linked: boolean;
  linkedAt: number;
  /** 0 is the default one. */
  vertexArray: Slot<number>;
  elementBuffer: Slot<number>;
  /** The context's binding, which a draw does not read. */
  arrayBuffer: Slot<number>;
  /** The locations that the program reads, that are enabled, or that hold a buffer. */
  slots: AttributeSlot[];
  /** Every buffer that is named above, by id. */
  buffers: Record<number, BufferFacts>;
  frontFace: Slot<number>;
  /** Null while CULL_FACE is off. */
  cullFace: Slot<number> | null;
  viewport: number[];
  /** The draw framebuffer; 0 is the canvas. */
  framebuffer: number;
  /** From EXT_clip_control: y is flipped, and z runs from 0 to w. */
  flipsY: boolean;
  depthFromZero: boolean;
}

function locationSource(program: ProgramObject, link: Link, name: string): ProgramInput['locationFrom'] {
  const placed = inputsPlacedByLayout(link);
  if (!placed) return null;
  if (placed.includes(name)) return { value: 'layout', setAt: link.at };
  if (!link.attributeBindings.has(name)) return { value: 'linker', setAt: link.at };
  return { value: 'bindAttribLocation', setAt: Math.min(program.attributeBindings.get(name)?.setAt ?? NEVER, link.at) };
}

const inputsByLink = new WeakMap<Link, Map<number, ProgramInput>>();

/** By location. */
export function programInputs(program: ProgramObject | null): Map<number, ProgramInput> {
  const link = program?.link;
  if (!program || !link) return new Map();
  let inputs = inputsByLink.get(link);
  if (inputs) return inputs;
  inputs = new Map();
  inputsByLink.set(link, inputs);
  for (const { name, type, location } of link.report?.attributes.filter((input) => input.location >= 0) ?? []) {
    const { base, columns, rows } = shaderTypeOf(type);
    const locationFrom = locationSource(program, link, name);
    for (let column = 0; column < columns; column++) {
      inputs.set(location + column, {
        name: columns > 1 ? `${name}[${column}]` : name,
        variable: name,
        type,
        base: base as ProgramInput['base'],
        components: rows,
        locationFrom,
      });
    }
  }
  return inputs;
}

export function drawSetupOf(state: ContextState): DrawSetup {
  const buffers: DrawSetup['buffers'] = {};
  const idOf = (buffer: BufferObject | null): number => {
    if (!buffer) return 0;
    const { id, byteLength, usage, deleted, allocatedAt, writtenAt } = buffer;
    buffers[id] = { id, byteLength, usage, deleted, allocatedAt, writtenAt };
    return id;
  };
  const binding = ({ value, setAt }: Slot<BufferObject | null>): Slot<number> => ({ value: idOf(value), setAt });
  const setting = (pname: number): Slot<number> => ({ ...(state.settings.get(pname) as Slot<number>) });
  const program = state.program.value;
  const vertexArray = state.vertexArray.value;
  const inputs = programInputs(program);
  const slots = vertexArray.attributes.flatMap(({ enabled, pointer, divisor }, location): AttributeSlot[] => {
    const input = inputs.get(location) ?? null;
    if (!input && !enabled.value && !pointer.buffer) return [];
    return [
      {
        location,
        input,
        enabled: { ...enabled },
        pointer: { ...pointer, buffer: idOf(pointer.buffer), step: pointer.stride || byteSizeOf(pointer) },
        divisor: { ...divisor },
        constant: { ...state.constants[location] },
      },
    ];
  });
  return {
    webgl2: state.webgl2,
    program: { value: program?.id ?? 0, setAt: state.program.setAt },
    linked: program?.link?.report?.linked === true,
    linkedAt: program?.link?.at ?? NEVER,
    vertexArray: { value: vertexArray.id, setAt: state.vertexArray.setAt },
    elementBuffer: binding(vertexArray.elementBuffer),
    arrayBuffer: binding(state.buffers[0]),
    slots,
    buffers,
    frontFace: setting(GL.FRONT_FACE),
    cullFace: state.setting(GL.CULL_FACE) ? setting(GL.CULL_FACE_MODE) : null,
    viewport: [...(state.setting(GL.VIEWPORT) as number[])],
    framebuffer: state.drawFramebuffer.value.id,
    flipsY: state.setting(GL.CLIP_ORIGIN_EXT) === GL.UPPER_LEFT_EXT,
    depthFromZero: state.setting(GL.CLIP_DEPTH_MODE_EXT) === GL.ZERO_TO_ONE_EXT,
  };
}

/** The slots that the program reads. With no working program, those that are enabled. */
export const inputsOf = ({ slots, linked }: DrawSetup): AttributeSlot[] =>
  slots.filter(({ input, enabled }) => (linked ? input : enabled.value));

export const nameOfSlot = ({ input, location }: AttributeSlot): string => input?.name ?? `location ${location}`;

/** How many of a value's four components are worth showing: those that the input takes, or else that the array has. */
export const componentsOfSlot = ({ input, pointer }: AttributeSlot): number => input?.components ?? pointer.size;
