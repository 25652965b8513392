import { jsonNumber } from '../../core/text/numbers.ts';

/** JSON has no NaN or infinity. */
export type JsonNumber = number | 'NaN' | 'Infinity' | '-Infinity';

export const jsonNumbers = (values: number[]): JsonNumber[] => values.map(jsonNumber) as JsonNumber[];
