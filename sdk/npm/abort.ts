// Gives calls the usual meaning of an AbortSignal.

/** Makes a callback end the call with what it throws, which would otherwise be thrown where nobody can catch it. */
export type WrapCallback = <Value>(callback?: (value: Value) => void) => (value: Value) => void;

/** Rejects as soon as the caller's signal is aborted. The signal that `work` gets is aborted on any failure. */
export async function abortable<Result>(
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal, wrapCallback: WrapCallback) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const call = new AbortController();
  const forward = () => call.abort(signal?.reason);
  const aborted = new Promise<never>((_, reject) =>
    call.signal.addEventListener('abort', () => reject(call.signal.reason as Error)),
  );
  const wrapCallback: WrapCallback = (callback) => (value) => {
    try {
      if (!call.signal.aborted) callback?.(value);
    } catch (error) {
      call.abort(error);
    }
  };
  signal?.addEventListener('abort', forward);
  try {
    return await Promise.race([aborted, work(call.signal, wrapCallback)]);
  } catch (error) {
    call.abort(error);
    throw error;
  } finally {
    signal?.removeEventListener('abort', forward);
  }
}
