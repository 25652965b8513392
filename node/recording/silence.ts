// Why a page drew nothing, and what to do about it.
import { type OtherContext, UNSEEN_ADVICE } from '../../control/realm-messages.ts';
import { printable } from '../../core/text/printable.ts';
import type { TargetSession } from './sessions.ts';

/** What a page shows. */
export interface Sight {
  url: string;
  asksPassword: boolean;
  /** The words on a control that may start it. */
  button?: string;
  /** Its window or document waits for the pointer or a key. */
  listens: boolean;
}

export interface Evidence {
  askedUrl: string;
  sight?: Sight;
  others: OtherContext[];
  hasContext: boolean;
  problem?: string;
}

/** `getEventListeners` is the console's. */
const LOOK = `(() => {
  const all = (root) => [...root.querySelectorAll('*')].flatMap((each) => [each, ...(each.shadowRoot ? all(each.shadowRoot) : [])]);
  const shown = all(document).filter((each) => each.checkVisibility({ visibilityProperty: true }));
  const listens = (target) => Object.keys(getEventListeners(target)).some((type) => /^(click|(pointer|mouse|key)(down|up)|touch(start|end))$/.test(type));
  const wordsOf = (each) => (each.innerText || each.value || each.ariaLabel || '').trim().replace(/\\s+/g, ' ').slice(0, 40);
  const controls = shown.slice(0, 5000).filter((each) => each.matches('button, [role=button], input[type=button], input[type=submit]') || listens(each));
  const words = controls.map(wordsOf).filter(Boolean);
  return {
    url: location.origin + location.pathname,
    asksPassword: shown.some((each) => each.matches('input[type=password]')),
    button: words.find((each) => /\\b(start|play|enter|begin|launch|load|click|tap)\\b/i.test(each)) ?? words[0],
    listens: [window, document].some(listens) || controls.length > 0,
  };
})()`;

export async function lookAt(session: TargetSession): Promise<Sight | undefined> {
  const ask = { expression: LOOK, includeCommandLineAPI: true, returnByValue: true, silent: true };
  const { result } = await session.send('Runtime.evaluate', ask);
  return typeof result.value?.url === 'string' ? result.value : undefined;
}

export const LOGIN_ADVICE = 'Pass --storage-state, log in with --before, or use --headed or --connect.';
const LOGIN_ADDRESS = /\b(log[-_]?(in|on)|sign[-_]?in|o?auth\w*|sso)\b/i;

function loginReason({ askedUrl, sight }: Evidence): string | undefined {
  if (!sight) return undefined;
  const { origin, pathname } = new URL(askedUrl);
  const wasSent = sight.url !== origin + pathname;
  if (!sight.asksPassword && !(wasSent && LOGIN_ADDRESS.test(sight.url))) return undefined;
  return `It ${wasSent ? `was sent to a login, at ${printable(sight.url)}` : 'shows a login'}. ${LOGIN_ADVICE}`;
}

function clickReason({ sight }: Evidence): string | undefined {
  if (!sight?.listens) return undefined;
  const what = sight.button
    ? `shows "${printable(sight.button)}", and may wait for a click`
    : 'may wait for a click or a key';
  return `It ${what}. Do that in a --before module, or by hand with --headed.`;
}

/** Some sentences, or none. What is known comes before what is a guess. */
export function whySilent(evidence: Evidence): string {
  const { hasContext, problem } = evidence;
  const others = hasContext ? [] : evidence.others;
  const login = hasContext ? undefined : loginReason(evidence);
  if (login) return login;
  if (others.includes('webgpu'))
    return "It uses WebGPU, which gltape does not record. If it has a WebGL mode, such as three.js's forceWebGL, switch that on.";
  const known = [
    others.includes('refused') && 'It asked for WebGL, and the browser refused. Try --software, or another --browser.',
    others.includes('unseen') && `One of its frames had a canvas before the recorder came. ${UNSEEN_ADVICE}`,
    problem,
  ].filter(Boolean);
  if (known.length > 0) return known.join(' ');
  const flat = others.includes('2d') && 'It uses only a 2D canvas, which gltape does not record.';
  return [flat, clickReason(evidence)].filter(Boolean).join(' ');
}
