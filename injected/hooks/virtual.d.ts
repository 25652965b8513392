declare module 'virtual:hooks' {
  type Native = import('../tracking/natives.ts').Native;
  /** For each function of the API table, what makes its hook. scripts/build/hooks-source.ts writes them. */
  export const HOOKS: Record<string, ((native: Native) => Native) | undefined>;
}
