/** Chrome keeps a flag for each kind of GL error. Firefox keeps the first error alone, until `getError` takes it. */
export const keepsOneError = (userAgent: string): boolean => userAgent.includes('Firefox/');
