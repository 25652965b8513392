import { plural } from '../core/text/numbers.ts';
import type { Mismatch } from '../replay/playback/mismatch.ts';
import type { Verification } from '../replay/verify/verification.ts';
import { callOption, chooseCall, contextOption } from './choosing/call.ts';
import { pngOption } from './definition/file-options.ts';
import { toggle } from './definition/kinds.ts';
import { COMMAND_ONLY } from './definition/options.ts';
import type { ReplayableCapture } from './definition/question.ts';
import { defineQuestion } from './definition/question.ts';
import { encodePng } from './formatting/png.ts';
import { canvasPicture, pictureFacts, wrotePicture } from './picture.ts';

export interface ReplayAnswer extends Verification {
  exact: boolean;
}

const MISMATCHES_SHOWN = 10;

export async function verifyReplay(opened: ReplayableCapture): Promise<ReplayAnswer> {
  const verification = await opened.replay((replay) => replay.verify());
  return { exact: verification.verdict === 'exact', ...verification };
}

/** Those that are worth a line, and that neither the verdict's own sentence nor a caveat names. */
export const furtherMismatches = ({ close, message, mismatches }: Verification): Mismatch[] =>
  close
    ? []
    : mismatches.filter((each) => each.kind !== 'unsupported' && !each.close && !message.includes(each.message));

function reportLines(verification: Verification): string[] {
  const { message, errors, renderer } = verification;
  const details = furtherMismatches(verification);
  const lines = [message, ...details.slice(0, MISMATCHES_SHOWN).map((detail) => `  ${detail.message}`)];
  if (details.length > MISMATCHES_SHOWN) lines.push('  --json lists more.');
  if (errors.length > 0) {
    const [{ call, error }] = errors;
    lines.push(`${plural(errors.length, 'call')} raised a GL error. The first is ${error}, at call ${call}.`);
  }
  lines.push(`Renderer: ${renderer}`);
  return lines;
}

export const verify = defineQuestion({
  name: 'verify',
  description: 'Replay a capture, and say whether that gives what the page showed',
  options: {
    png: pngOption("write the canvas's RGBA bytes as a PNG"),
    call: { ...callOption, ...COMMAND_ONLY },
    context: { ...contextOption, ...COMMAND_ONLY },
    verify: { kind: toggle, description: 'exit with 1 unless the replay is exact', ...COMMAND_ONLY },
    tolerant: { kind: toggle, description: 'as --verify, but a close replay passes too', ...COMMAND_ONLY },
  },
  needsBrowser: true,
  answer: verifyReplay,
  command: {
    name: 'replay',
    async run(opened, { png: file, ...asked }, terminal) {
      const chosen = chooseCall(opened.capture, asked);
      const verification = await verifyReplay(opened);
      if (asked.tolerant ? !verification.close : asked.verify && !verification.exact) terminal.answerNo();
      if (file === undefined) return terminal.print(verification, reportLines(verification));
      const shown = await canvasPicture(opened, chosen);
      await terminal.write(file, encodePng(shown));
      const png = { file, ...pictureFacts(shown) };
      return terminal.print({ ...verification, png }, [...reportLines(verification), wrotePicture(file, shown)]);
    },
  },
  tool: {
    advice:
      '"close" means exact, or off only as two correct drivers are. What the page read back is compared too. "errors" are its GL errors.',
    paged: { lists: ['errors'], limit: 50 },
  },
});
