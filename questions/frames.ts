import { type FrameFacts, findFrameFacts } from '../analysis/frames/frame-facts.ts';
import { hasOddChecksum, isSlow, type Remark, remarksOn } from '../analysis/frames/remarks.ts';
import type { Capture } from '../core/format/capture.ts';
import type { Steps } from '../core/steps/steps.ts';
import { byteSize, grouped, plural } from '../core/text/numbers.ts';
import { AnswerInSteps, defineQuestion } from './definition/question.ts';
import { type Alignment, alignColumns } from './formatting/columns.ts';

export interface FrameJson {
  frame: number;
  calls: number;
  draws: number;
  triangles: number;
  uploadedBytes: number;
  links: number;
  /** Of the buffers, textures and renderbuffers that are alive at its end. */
  memoryBytes: number;
  /** In the page, since the frame before. */
  ms?: number;
  /** In the page, from its first call to its last. */
  scriptMs?: number;
  /** The page was busy for much longer than in the frames around it. */
  slow: boolean;
  /** Its neighbours show one picture, and it shows another. */
  odd: boolean;
  /** The capture has a checksum of its picture, which a replay is compared with. */
  checked: boolean;
  /** What it did that its neighbours did not. */
  remarks: Remark[];
}

export interface FramesAnswer {
  frames: FrameJson[];
}

function frameJson(capture: Capture, all: FrameFacts[], facts: FrameFacts): FrameJson {
  const { frame, calls, draws, triangles, uploadedBytes, links, memoryBytes, ms, scriptMs, pictures } = facts;
  return {
    ...{ frame, calls, draws, triangles, uploadedBytes, links: links.length, memoryBytes },
    ...(ms !== undefined && { ms }),
    ...(scriptMs !== undefined && { scriptMs }),
    ...{ slow: isSlow(capture, all, frame), odd: hasOddChecksum(all, frame), checked: pictures !== '' },
    remarks: remarksOn(capture, all, frame).map(({ call, ...remark }) =>
      call === undefined ? remark : { ...remark, call },
    ),
  };
}

function* listFrames(capture: Capture): Steps<FramesAnswer> {
  const all = yield* findFrameFacts(capture);
  return { frames: all.map((facts) => frameJson(capture, all, facts)) };
}

const HEADING = ['Frame', 'ms', 'Script', 'Calls', 'Draws', 'Triangles', 'Uploads', 'Links', 'Memory', ''];
const MOST_EXPLAINED = 10;

function* framesLines({ frames }: FramesAnswer): Generator<string> {
  if (frames.length === 0) return yield 'The capture has no frames.';
  const showsChecks = frames.some(({ checked }) => checked) && frames.some(({ checked }) => !checked);
  const marksOf = ({ slow, odd }: FrameJson): string[] => [...(slow ? ['slow'] : []), ...(odd ? ['odd picture'] : [])];
  const rows = frames.map((each) => [
    String(each.frame),
    ...[each.ms, each.scriptMs].map((ms) => ms?.toFixed(1) ?? '-'),
    ...[each.calls, each.draws, each.triangles].map(grouped),
    byteSize(each.uploadedBytes),
    grouped(each.links),
    byteSize(each.memoryBytes),
    [...marksOf(each), ...(showsChecks && each.checked ? ['checked'] : [])].join(', '),
  ]);
  const alignments = HEADING.map((title): Alignment => (title ? 'right' : 'left'));
  for (const line of alignColumns([HEADING, ...rows], alignments)) yield line.trimEnd();
  const weightOf = (each: FrameJson): number => (each.slow ? 1e9 : 0) + (each.odd ? 1e6 : 0) + (each.ms ?? 0);
  const notable = frames.filter(({ slow, odd, remarks }) => slow || odd || remarks.length > 0);
  const explained = notable.toSorted((a, b) => weightOf(b) - weightOf(a)).slice(0, MOST_EXPLAINED);
  for (const each of explained.sort((a, b) => a.frame - b.frame)) {
    yield '';
    yield [`Frame ${each.frame}`, ...marksOf(each)].join(', ');
    for (const { message, call } of each.remarks) yield `  ${message}${call === undefined ? '' : ` (call ${call})`}`;
  }
  if (notable.length > MOST_EXPLAINED)
    yield* ['', `--json has the remarks on ${plural(notable.length - MOST_EXPLAINED, 'more frame')}.`];
  if (frames.every(({ scriptMs }) => scriptMs === undefined)) yield* ['', 'The capture has no times of the page.'];
}

export const frames = defineQuestion({
  name: 'frames',
  description: 'Give a row for each frame, with its time in the page and what it did that its neighbours did not',
  options: {},
  needsBrowser: false,
  answer: ({ capture }) => new AnswerInSteps('Going through the frames', listFrames(capture)),
  text: (answer) => framesLines(answer),
  tool: {
    advice: 'Use it for stutters and growing memory. For a glitch in an animation, use filmstrip.',
    paged: { lists: ['frames'], limit: 60 },
  },
});
