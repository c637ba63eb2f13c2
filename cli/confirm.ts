/** True when Enter is pressed in time. Other text before it, the end of input, a hang-up and a signal all count as no. */
export function waitForEnter(seconds: number, signal: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    const { stdin } = process;
    const finish = (confirmed: boolean): void => {
      clearTimeout(timer);
      stdin.destroy();
      resolve(confirmed);
    };
    const timer = setTimeout(() => finish(false), seconds * 1000);
    signal.addEventListener("abort", () => finish(false));
    stdin.on("data", (typed: Buffer) => finish(/^(?:y|yes)?[\r\n]/i.test(typed.toString())));
    stdin.on("end", () => finish(false));
    stdin.on("error", () => finish(false));
  });
}
