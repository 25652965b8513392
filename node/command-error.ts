/** The command could not run. The message is a sentence for the user. */
export class CommandError extends Error {}

const SYSTEM_REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EADDRINUSE: 'the port is in use',
  EDQUOT: 'your share of the disk is full',
  EEXIST: 'a part of the path is not a folder',
  EFBIG: 'the disk takes no file of that size',
  EISDIR: 'it is a folder',
  ENOENT: 'there is no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
};

/** Why something failed, in one line: without a stack, a call log or the name of the library call. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const known = SYSTEM_REASONS[(error as NodeJS.ErrnoException).code ?? ''];
  if (known) return known;
  const [firstLine] = error.message.split('\n');
  return firstLine.replace(/^(browser|browserType|browserContext|page|frame|jsHandle)\.\w+: (\w*Error: )?/, '');
}
