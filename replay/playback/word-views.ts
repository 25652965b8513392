/** How to view the 32-bit words that a shader gave, by the base of their type. */
export const VIEWS = { float: Float32Array, int: Int32Array, uint: Uint32Array, bool: Uint32Array };
