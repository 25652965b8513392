import { computed, signal } from '@preact/signals';
import { FLIGHT_DEFAULTS, type FlightSettings } from '../../control/flight.ts';
import { FLIGHT_NOTE } from '../../core/format/flight-note.ts';
import type { Manifest } from '../../core/format/manifest.ts';
import { preference } from './preference.ts';

/** Keys that neither the browser nor DevTools takes for itself. */
export const SAVE_KEYS = ['F9', 'F2', 'F4', 'Alt+S'];

/** What the flight recorder is armed with. */
export class FlightOptions {
  readonly areShown = signal(false);
  readonly seconds = preference<number>('flight.seconds', FLIGHT_DEFAULTS.seconds);
  readonly megabytes = preference<number>('flight.megabytes', FLIGHT_DEFAULTS.megabytes);
  /** Empty for none. */
  readonly key = preference<string>('flight.key', SAVE_KEYS[0]);
  readonly onSlowFrame = preference<boolean>('flight.onSlowFrame', false);
  readonly slowFrameMs = preference<number>('flight.slowFrameMs', 100);
  readonly onContextLoss = preference<boolean>('flight.onContextLoss', FLIGHT_DEFAULTS.onContextLoss);

  readonly settings = computed(
    (): FlightSettings => ({
      seconds: this.seconds.value,
      megabytes: this.megabytes.value,
      key: this.key.value || undefined,
      slowFrameMs: this.onSlowFrame.value ? this.slowFrameMs.value : undefined,
      onContextLoss: this.onContextLoss.value,
    }),
  );
}

/** The context whose slow frame or loss made the flight recorder save a capture, if one did. */
export const triggeringContext = ({ notes }: Manifest): number | undefined =>
  notes.find(({ message, context }) => context !== undefined && message.startsWith(FLIGHT_NOTE))?.context;

export const isFlightCapture = ({ notes }: Manifest): boolean =>
  notes.some(({ message }) => message.startsWith(FLIGHT_NOTE));
