declare module 'virtual:hooks' {
  type Native = import('../tracking/natives.ts').Native;
  type StateRule = import('../../core/state/tracked-rules.ts').StateRule;
  /** What makes a quick hook, by the function's number. Such a hook leaves whatever is unusual to `general`. */
  export const QUICK_HOOKS: (
    | ((native: Native, general: Native, number: number, rule: StateRule) => Native)
    | undefined
  )[];
}
