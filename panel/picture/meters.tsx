import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Reading, Spot } from "./use-picture.ts";

const CHANNELS = ["red", "green", "blue"];
const HISTORY = 80;

export function Meters({ reading, spot }: { reading?: Reading; spot: Spot }): VNode {
  return (
    <section class="meters" aria-label="Meters">
      <Histogram reading={reading} />
      <Sharpness reading={reading} spot={spot} />
    </section>
  );
}

/** An outline of shares from 0 to 1, in a box of 100 by 100. */
function outline(shares: number[]): string {
  const x = (at: number): number => -1 + (102 * at) / (shares.length - 1);
  const points = shares.map((share, at) => `${x(at).toFixed(1)},${(100 - 94 * share).toFixed(1)}`);
  return shares.length === 0 ? "" : `M-1,102L${points.join(" ")} 101,102`;
}

function percent(share: number | undefined): string {
  if (share === undefined) return "–";
  return share > 0 && share < 0.001 ? "<0.1%" : `${(share * 100).toFixed(share > 0 && share < 0.095 ? 1 : 0)}%`;
}

function Histogram({ reading }: { reading?: Reading }): VNode {
  const tallest = Math.max(1, ...(reading?.histogram.flat() ?? []));
  // The root keeps a small bright area visible beside a large plain one.
  const shares = (bins: number[]): number[] => bins.map((count) => Math.sqrt(count / tallest));
  // The first and last bins are drawn wider, since they tell of clipping.
  const widened = (bins: number[]): number[] => [...bins.slice(0, 1), ...bins, ...bins.slice(-1)];
  return (
    <div class="card meter">
      <h2>Histogram</h2>
      <svg class="plot" role="img" aria-label="Histogram" viewBox="0 0 100 100" preserveAspectRatio="none">
        <path class="grid" d="M25,0V100M50,0V100M75,0V100" />
        {reading?.histogram.map((bins, at) => (
          <path key={at} class={CHANNELS[at]} d={outline(shares(widened(bins)))} />
        ))}
      </svg>
      <p>
        <span>
          Black <b>{percent(reading?.black)}</b>
        </span>
        <span>
          White <b>{percent(reading?.white)}</b>
        </span>
      </p>
    </div>
  );
}

/** The number means little by itself, so it is shown against its recent past: focus is right at the top of the hill. */
function Sharpness({ reading, spot }: { reading?: Reading; spot: Spot }): VNode {
  const past = useMemo((): number[] => [], [spot, reading?.width, reading?.height]);
  const history = useMemo(() => {
    if (reading) past.push(...Array<number>(past.length === 0 ? HISTORY : 1).fill(reading.sharpness));
    past.splice(0, past.length - HISTORY);
    return [...past];
  }, [reading, past]);
  const best = Math.max(0, ...history);
  const now = reading?.sharpness;
  return (
    <div class="card meter">
      <h2>Sharpness</h2>
      <div
        class="plot"
        role="meter"
        aria-label="Sharpness meter"
        aria-valuemin={0}
        aria-valuemax={Math.ceil(best) || 1}
        aria-valuenow={Number((now ?? 0).toFixed(1))}
      >
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
          <path class="trace" d={outline(history.map((each) => (0.85 * each) / Math.max(best, 1)))} />
        </svg>
      </div>
      <p>
        <span>
          Best <b>{reading ? best.toFixed(1) : "–"}</b>
        </span>
        <span>
          Sharpness <b>{now?.toFixed(1) ?? "–"}</b>
        </span>
      </p>
    </div>
  );
}
