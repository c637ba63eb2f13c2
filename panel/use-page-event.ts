import { useLayoutEffect } from "preact/hooks";

/** Not useEffect, which waits for the next frame: an event until then would be lost, or go to an old listener. */
export function usePageEvent<Type extends keyof DocumentEventMap>(
  type: Type,
  listener: (event: DocumentEventMap[Type]) => void,
): void {
  useLayoutEffect(() => {
    document.addEventListener(type, listener);
    return () => document.removeEventListener(type, listener);
  });
}
