/** What an armed recorder keeps, and what makes it save. docs/over-time.md explains each. */
export interface FlightSettings {
  seconds: number;
  megabytes: number;
  key?: string;
  slowFrameMs?: number;
  onContextLoss: boolean;
}

export const FLIGHT_DEFAULTS: FlightSettings = { seconds: 5, megabytes: 256, onContextLoss: true };

/** The least and the most of each number. */
export const FLIGHT_RANGES = { seconds: [0.01, 3600], megabytes: [1, 2048], slowFrameMs: [1, 60_000] } as const;

/** What a window holds at the moment. */
export interface FlightLoad {
  seconds: number;
  bytes: number;
}

type KeyPress = Record<'key' | 'code', string> & Record<'ctrlKey' | 'altKey' | 'metaKey' | 'shiftKey', boolean>;

const KEY =
  /^((?:(?:ctrl|control|alt|option|meta|cmd|shift)\+)*)(.|f(?:[1-9]|1\d|2[0-4])|space|enter|escape|tab|backspace|insert|delete|home|end|pause|page(?:up|down)|arrow(?:up|down|left|right))$/u;

/** A test for a key such as "F9" or "Shift+G". Gives nothing for text that names no key. */
export function keyTest(text: string): ((press: KeyPress) => boolean) | undefined {
  const [, held, name] = KEY.exec(text.toLowerCase().replace(/\s/g, '')) ?? [];
  if (!name) return undefined;
  // With Alt a Mac gives another character, and with Shift every keyboard does, so the key's place counts too.
  const names = [name, ...(/alt|opt|shift/.test(held) ? [`key${name}`, `digit${name}`] : [])];
  // A sign such as "?" may take Shift to type.
  const mayShift = /^\W$/u.test(name);
  return ({ key, code, ctrlKey, altKey, metaKey, shiftKey }) =>
    [key, code].some((each) => names.includes(each?.toLowerCase())) &&
    ctrlKey === /tr[ol]/.test(held) &&
    altKey === /alt|opt/.test(held) &&
    metaKey === /meta|cmd/.test(held) &&
    (mayShift || shiftKey === /shift/.test(held));
}

/** Fills in the defaults, and refuses what makes no sense. */
export function checkFlight(options: unknown = {}): FlightSettings & { stacks?: boolean } {
  if (typeof options !== 'object') throw new TypeError('gltape.arm() takes an object, such as { seconds: 5 }.');
  const settings: Record<string, unknown> = { ...FLIGHT_DEFAULTS };
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined) continue;
    const expect = (isGood: unknown, what: string): void => {
      const given = typeof value === 'string' ? `"${value}"` : String(value);
      if (!isGood) throw new RangeError(`The option ${name} must be ${what}, and ${given} is not.`);
    };
    if (Object.hasOwn(FLIGHT_RANGES, name)) {
      const [least, most] = FLIGHT_RANGES[name as 'seconds'];
      expect(typeof value === 'number' && value >= least && value <= most, `a number from ${least} to ${most}`);
    } else if (name === 'key') expect(typeof value === 'string' && keyTest(value), 'a key such as "F9" or "Shift+G"');
    else if (name === 'onContextLoss' || name === 'stacks') expect(typeof value === 'boolean', 'true or false');
    else throw new TypeError(`gltape.arm() has no option ${name}.`);
    settings[name] = value;
  }
  return settings as unknown as FlightSettings;
}
