import { answerWithCaveats, withCaveats } from '../../questions/definition/caveats.ts';
import { wholeNumber } from '../../questions/definition/kinds.ts';
import type { OptionFacts } from '../../questions/definition/options.ts';
import { optionsIn } from '../../questions/definition/options.ts';
import type {
  AnyAsked,
  AnyDefinition,
  PageAsk,
  Question,
  ReplayableCapture,
} from '../../questions/definition/question.ts';
import { anotherCapture, jsonOf } from '../../questions/definition/question.ts';
import { withFilesReady, writeAnswer } from '../output/question-files.ts';
import { pageOf, pageOptions } from './paging.ts';
import { pngToSend, USUAL_SIDE } from './shrink.ts';
import type { Tool } from './tool.ts';

const fileOption: OptionFacts = {
  kind: anotherCapture,
  description: "a .gltape file: an absolute path, or one from the server's working folder",
  required: true,
};

const maxSizeOption: OptionFacts = {
  kind: wholeNumber(16, 4096),
  description: `a picture with a longer side is scaled down; up to ${USUAL_SIDE}, so is one whose PNG would be too long for some clients`,
  default: USUAL_SIDE,
};

async function toolAnswer(
  definition: AnyDefinition,
  opened: ReplayableCapture,
  asked: AnyAsked,
): ReturnType<Tool['answer']> {
  const { json: ownJson, paged } = definition.tool ?? {};
  const page = asked as AnyAsked & PageAsk;
  const { answer, caveats } = await answerWithCaveats(definition, opened, asked);
  const written = await writeAnswer(definition, answer, asked);
  const whole = { ...((await (ownJson ? ownJson(answer, page) : jsonOf(definition, answer))) as object), ...written };
  const json = withCaveats(paged ? pageOf(whole, paged.lists, page) : whole, caveats);
  const picture = paged && page.from > 0 ? undefined : definition.picture?.(answer);
  if (typeof picture !== 'object') return { json };
  const { png, shown } = pngToSend(picture, asked.maxSize as number);
  return { json: { ...json, shown }, png };
}

export function toolFor({ definition }: Question, open: (path: string) => Promise<ReplayableCapture>): Tool {
  const { name, description, options, picture, writes, tool: { advice, paged } = {} } = definition;
  return {
    name,
    description: [`${description}.`, advice, paged && 'Paged.'].filter(Boolean).join(' '),
    options: {
      file: fileOption,
      ...optionsIn('tool', options),
      ...(picture && { maxSize: maxSizeOption }),
      ...(paged && pageOptions(paged.limit)),
    },
    annotations: { readOnlyHint: !writes, openWorldHint: false },
    async answer({ file, ...given }) {
      const opened = await open(file as string);
      return opened.keepOpen(async () =>
        toolAnswer(definition, opened, await withFilesReady(options, given, file as string, open)),
      );
    },
  };
}
