import type { Capture } from '../../core/format/capture.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { Steps } from '../../core/steps/steps.ts';
import type { ReplayService } from '../../replay/service/replay-service.ts';
import { type Kind, someText } from './kinds.ts';
import type { Asked, Option, Options, ValueOf } from './options.ts';
import type { Watching } from './watching.ts';

/** What a question is about. Whoever asks provides the browser. */
export interface ReplayableCapture {
  readonly file: Uint8Array;
  readonly capture: Capture;
  /** The first use starts the replay, so check the options before it. */
  replay<Result>(use: (replay: ReplayService) => Promise<Result>): Promise<Result>;
  /** Long work that needs no replay, which shows its progress and can be cancelled. */
  run<Result>(doing: string, steps: Steps<Result>): Promise<Result>;
  /** The replay does not end between the uses that `work` makes of it. */
  keepOpen<Result>(work: () => Promise<Result>): Promise<Result>;
}

/** It is given as a path, and reaches the question opened. */
export const anotherCapture = { ...someText, expects: 'a path', file: 'capture' } as Kind as Kind<ReplayableCapture>;

/** A long answer that needs no browser. The library runs it to its end, and the command and the tools watch it. */
export class AnswerInSteps<Answer> {
  readonly doing: string;
  readonly steps: Steps<Answer>;

  constructor(doing: string, steps: Steps<Answer>) {
    this.doing = doing;
    this.steps = steps;
  }
}

export type Answering<Answer> = Answer | Promise<Answer> | AnswerInSteps<Answer>;

export type FileContents = Uint8Array | Iterable<string> | AsyncIterable<string>;

/** What a command that runs itself can do. */
export interface Terminal {
  readonly wantsJson: boolean;
  /** A pipe or a file has no width. */
  readonly columns?: number;
  /** Answers a question in the usual way, with this command's options. Left out, it is the command's own. */
  answer(question?: Question): Promise<void>;
  /** Prints the one that was asked for. */
  print(json: unknown, lines: Iterable<string>): Promise<void>;
  /** For text that its maker has passed through `printable`. */
  printPieces(pieces: AsyncIterable<string>): Promise<void>;
  tell(sentence: string): void;
  write(path: string, contents: FileContents): Promise<void>;
  /** Sets the exit code 1. */
  answerNo(): void;
}

export interface Caveats {
  /** What limits the trust in the answer, a sentence each. It is left out when nothing does. */
  caveats?: string[];
}

export interface PageAsk {
  from: number;
  limit: number;
}

/** A list of which only the entries on one page need to be made. An array is one. */
export interface PagedList {
  readonly length: number;
  at(index: number): unknown;
}

interface Circumstances<Given> {
  capture: Capture;
  file: Uint8Array;
  asked: Given;
  /** The size of the file that the question wrote. */
  writtenBytes: number;
}

interface Definition<Given, Answer, Json, Value> {
  /** One sentence without its full stop. */
  description: string;
  answer(opened: ReplayableCapture, asked: Given): Answering<Answer>;
  /** Left out, it is the answer itself. A generator's items are printed as an array. */
  json?(answer: Answer): Json;
  /** Lines for a terminal. Left out, it gets the JSON. */
  text?(answer: Answer, circumstances: Circumstances<Given>): Iterable<string>;
  /** The command then exits with 1. */
  isNo?(answer: Answer, asked: Given): boolean;
  /** The command writes it to `png`, and the tool attaches it. A string says why there is none. */
  picture?(answer: Answer): Picture | string;
  /** The contents of the file `output`. The JSON gains `file` and `bytes`. */
  writes?(answer: Answer): FileContents;
  /** What the library's method gives, where that is more than JSON. */
  value?(answer: Answer): Value | Promise<Value>;
  command?: {
    name?: string;
    /** What --help ends with. */
    help?(): string;
    /** For a command that does more than print one answer. */
    run?(opened: ReplayableCapture, asked: Given, terminal: Terminal): Promise<void>;
  };
  tool?: {
    /** What an assistant needs to know besides the description. */
    advice?: string;
    /** The lists of the JSON that are cut into pages, and a page's usual length. */
    paged?: { lists: readonly string[]; limit: number };
    /** For an answer whose JSON can't be cut into pages as it is. */
    json?(answer: Answer, asked: Given & PageAsk): object | Promise<object>;
  };
}

interface Interface<Name, Of, Positional, NeedsBrowser> {
  name: Name;
  options: Of;
  /** The options that the command and the method take by position, in order. */
  positional?: Positional;
  /** Without it, `answer` gives no promise, and nor does the method. */
  needsBrowser: NeedsBrowser;
}

export type AnyAsked = Record<string, unknown>;

export type AnyDefinition = Interface<string, Options, readonly string[], boolean> &
  Definition<AnyAsked, unknown, unknown, unknown>;

export interface Question<Name extends string = string, Method = unknown> {
  readonly name: Name;
  /** Never set: it carries the type of the library's method. */
  readonly method?: Method;
  /** @internal */
  readonly definition: AnyDefinition;
}

/** A path, a `file:` URL, or the bytes of a `.gltape` file. */
export type CaptureSource = string | { readonly href: string } | Uint8Array | ArrayBuffer;

/** One that the library has opened, or a source. */
export type ComparedCapture = { readonly file: Uint8Array; close(): Promise<void> } | CaptureSource;

type Argument<Of extends Option> = ValueOf<Of> extends ReplayableCapture ? ComparedCapture : ValueOf<Of>;

type Named<Of extends Options, Positional> = {
  [Name in keyof Of]: Name extends Positional ? never : Of[Name] extends { library: false } ? never : Name;
}[keyof Of];

// As conditional types, these leave no trace of themselves in the package's declarations.
type MethodOptions<Of extends Options, Names extends keyof Of, NeedsBrowser> = NeedsBrowser extends true
  ? [options?: { [Name in Names]?: Argument<Of[Name]> } & Watching]
  : [Names] extends [never]
    ? []
    : [options?: { [Name in Names]?: Argument<Of[Name]> }];

type Method<Of extends Options, Positional extends readonly (keyof Of)[], NeedsBrowser, Result> = [
  ...{ [N in keyof Positional]: Argument<Of[Positional[N]]> },
  ...MethodOptions<Of, Named<Of, Positional[number]>, NeedsBrowser>,
] extends infer Arguments extends unknown[]
  ? (...args: Arguments) => Result
  : never;

/** The command, the library's method with its types, and the assistants' tool all follow from this. */
export function defineQuestion<
  const Name extends string,
  const Of extends Options,
  NeedsBrowser extends boolean,
  Answer,
  Json = Answer,
  Value = Json,
  const Positional extends readonly (keyof Of & string)[] = [],
>(
  definition: Interface<Name, Of, Positional, NeedsBrowser> & Definition<Asked<Of>, Answer, Json, Value>,
): Question<Name, Method<Of, Positional, NeedsBrowser, NeedsBrowser extends true ? Promise<Value & Caveats> : Value>> {
  return { name: definition.name, definition: definition as unknown as AnyDefinition };
}

export const jsonOf = ({ json }: AnyDefinition, answer: unknown): unknown => (json ? json(answer) : answer);
