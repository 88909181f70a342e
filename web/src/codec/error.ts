/** A failure that the user can act on. The message is one line that names the cause. */
export class ZoeError extends Error {
  override name = "ZoeError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
