import { ROUNDING } from '../../analysis/diff/closeness.ts';
import type { Manifest } from '../../core/format/manifest.ts';
import { grouped, plural } from '../../core/text/numbers.ts';
import type { Mismatch } from '../playback/mismatch.ts';
import type { Lack } from '../portability/lacks.ts';
import type { Comparisons } from './context-verifier.ts';
import type { Verification } from './verification.ts';

/** In this order, since Chrome also calls itself Safari, and Android calls itself Linux. */
const BROWSERS = ['Firefox', 'Chrome', 'Safari'];
const SYSTEMS = ['Android', 'iPhone', 'iPad', 'Windows', 'Mac OS', 'CrOS', 'Linux'];

function listCompared({ pictures, readbacks, errors }: Comparisons['compared']): string {
  const counts = [
    [pictures, 'picture'],
    [readbacks, 'readback'],
    [errors, 'getError result'],
  ] as const;
  const parts = counts.filter(([count]) => count > 0).map(([count, noun]) => plural(count, noun));
  return new Intl.ListFormat('en-GB').format(parts);
}

function platformOf(userAgent: string): string | undefined {
  const [browser, system] = [BROWSERS, SYSTEMS].map((names) => names.find((name) => userAgent.includes(name)));
  return browser && system ? `${browser} on ${system}` : browser;
}

function machineSentences({ page }: Manifest, { pageRenderer, renderer }: Comparisons): string[] {
  const [there, here] = [page.userAgent, navigator.userAgent].map(platformOf);
  return [
    ...(there && here && there !== here ? [`It was recorded in ${there}, and replayed in ${here}.`] : []),
    ...(pageRenderer && pageRenderer !== renderer
      ? [`The page drew with ${pageRenderer}, and the replay with ${renderer}.`]
      : []),
  ];
}

/**
 * A checksum can't tell close from different. So the earlier pictures of a canvas go by its last, which is whole, where
 * something shows that they would not be exact in any case: another renderer, or a slight difference in that last.
 */
function isExcused({ kind, context, close }: Mismatch, manifest: Manifest, all: Comparisons, lacks: Lack[]): boolean {
  if (close !== undefined || kind !== 'picture') return !!close;
  const { earlierPicture, picture = earlierPicture, renderer = all.renderer } = manifest.contexts[context];
  if (!picture || lacks.some((lack) => lack.context === context && !lack.isApproximate)) return false;
  return renderer !== all.renderer || all.slightlyOff.has(context);
}

function closeSentences({ mismatches }: Comparisons, { contexts }: Manifest): string[] {
  const lasts = new Map(mismatches.flatMap((each) => (each.farPixels === undefined ? [] : [[each.context, each]])));
  const total = (count: (last: Mismatch) => number | undefined): number =>
    [...lasts.values()].reduce((sum, last) => sum + (count(last) ?? 0), 0);
  const pixels = total(({ context }) => contexts[context].width * contexts[context].height);
  const far = total(({ farPixels }) => farPixels);
  const unmeasured = mismatches.filter(({ close }) => close === undefined).length;
  return [
    lasts.size > 0 &&
      `In the last picture${lasts.size > 1 ? 's' : ''}, ${far ? grouped(far) : 'none'} of ${plural(pixels, 'pixel')} ${far > 1 ? 'are' : 'is'} off by more than ${ROUNDING} of 255.`,
    unmeasured > 0 &&
      `Of ${plural(unmeasured, 'earlier picture')} the capture has only a checksum, which can't tell how close.`,
  ].filter((sentence) => sentence !== false);
}

export function judge(
  all: Comparisons,
  manifest: Manifest,
  lacks: Lack[],
): Pick<Verification, 'verdict' | 'close' | 'message'> {
  const { compared, mismatches } = all;
  const list = listCompared(compared);
  if (mismatches.length === 0 && list)
    return {
      verdict: 'exact',
      close: true,
      message: `The replay is exact: it matches the page's ${list}, bit for bit.`,
    };
  if (mismatches.length === 0) {
    const message = "The replay can't be checked: the page drew nothing to a canvas, and read nothing back.";
    return { verdict: 'unverified', close: false, message };
  }
  const far = mismatches.filter((mismatch) => !isExcused(mismatch, manifest, all, lacks));
  const close = far.length === 0;
  const sentences = close
    ? [
        "The replay is not exact, but close: it differs from the page's only as two correct drivers do.",
        ...machineSentences(manifest, all),
        ...closeSentences(all, manifest),
      ]
    : [
        'The replay is not exact, and its result is different.',
        far[0].message,
        mismatches.length > 1 && `${grouped(mismatches.length - 1)} more of the page's results differ.`,
        (lacks.find(({ isApproximate }) => !isApproximate) ?? lacks[0])?.message,
        ...machineSentences(manifest, all),
      ];
  return { verdict: 'differs', close, message: sentences.filter(Boolean).join(' ') };
}
