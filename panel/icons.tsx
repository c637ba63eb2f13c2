import type { VNode } from "preact";

const PATHS = {
  lock: "M5 9h10v8H5zM7 9V6.5a3 3 0 0 1 6 0V9",
  compare: "M10 2v16M7 4H3v12h4M13 4h4v12h-4",
  revert: "M7 4 3 8l4 4M3 8h9.5a4.5 4.5 0 0 1 0 9H9",
  reset: "M4 3.5V8h4.5M4.3 8A6 6 0 1 1 4.6 13",
  save: "M10 3v10M6 9l4 4 4-4M4 17h12",
  search: "M9 15A6 6 0 1 0 9 3a6 6 0 0 0 0 12zM13.5 13.5 17 17",
  pause: "M7 4v12M13 4v12",
  play: "M6 4l10 6-10 6z",
  stripes: "M3 3h14v14H3zM3 10l7-7M3 17 17 3M10 17l7-7",
  target: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M10 9.5v1",
  camera: "M2 6h11v9H2zM13 9l5-2.5v8L13 12",
  close: "M5 5l10 10M15 5 5 15",
  check: "M4 10.5l4 4 8-9",
};

export function Icon({ name }: { name: keyof typeof PATHS }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
