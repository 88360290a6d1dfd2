// A bundle of its own: tinypool can only be imported, and code that starts from cached bytecode can only require.
export function loadTinypool(): Promise<typeof import("tinypool")> {
  return import("tinypool");
}
