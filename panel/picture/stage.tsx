import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { CameraState } from "../../src/tune/api.ts";
import { Icon } from "../icons.tsx";
import { sentence } from "../remarks.tsx";
import { Meters } from "./meters.tsx";
import { squareAt, usePicture, type Picture, type Reading, type Spot } from "./use-picture.ts";

/** The picture and its meters. */
export function Stage({ camera, watching }: { camera: CameraState; watching: boolean }): VNode {
  const [paused, setPaused] = useState(false);
  const [clipping, setClipping] = useState(false);
  const [aiming, setAiming] = useState(false);
  const [spot, setSpot] = useState<Spot>({ x: 0.5, y: 0.5 });
  const available = camera.picture && camera.present;
  const picture = usePicture(camera.id, watching && available && !paused, spot);
  const { reading } = picture;
  const message = messageFor(camera, picture, paused, watching);

  const aim = ({ offsetX, offsetY }: MouseEvent): void => {
    const canvas = picture.canvas.current;
    if (!canvas) return;
    const { width, height, clientWidth, clientHeight } = canvas;
    const scale = Math.min(clientWidth / width, clientHeight / height);
    setSpot({
      x: 0.5 + (offsetX - clientWidth / 2) / scale / width,
      y: 0.5 + (offsetY - clientHeight / 2) / scale / height,
    });
    setAiming(true);
  };

  return (
    <>
      <section class="stage" aria-label="Picture">
        <canvas ref={picture.canvas} role="img" aria-label="Live picture" hidden={!reading} onClick={aim} />
        {reading && clipping && <canvas ref={picture.marks} class="marks" aria-hidden="true" />}
        {reading && aiming && <Square reading={reading} spot={spot} />}
        <div class="stage-message" role="status">
          {message && (
            <>
              <Icon name="camera" />
              <strong>{message[0]}</strong>
              <span>{message[1]}</span>
            </>
          )}
        </div>
        {reading && <Badge reading={reading} comparing={camera.comparing} />}
        {available && (
          <div class="stage-tools">
            <button
              aria-pressed={clipping}
              title="Mark pure white and pure black"
              onClick={() => setClipping(!clipping)}
            >
              <Icon name="stripes" />
              <span>Clipping</span>
            </button>
            <button aria-pressed={aiming} title="Show where sharpness is measured" onClick={() => setAiming(!aiming)}>
              <Icon name="target" />
              <span>Spot</span>
            </button>
            <button title="While it is paused, other programs can use the camera" onClick={() => setPaused(!paused)}>
              <Icon name={paused ? "play" : "pause"} />
              <span>{paused ? "Resume" : "Pause"}</span>
            </button>
          </div>
        )}
      </section>
      {camera.picture && <Meters reading={reading} spot={spot} />}
    </>
  );
}

function messageFor(
  camera: CameraState,
  { reading, problem }: Picture,
  paused: boolean,
  watching: boolean,
): string[] | undefined {
  if (camera.recorded && !camera.picture) {
    return [
      "This is a rehearsal.",
      "A recorded device has no picture. The controls and Save work as they do on a camera.",
    ];
  }
  if (!camera.present) return [`${camera.name} is unplugged.`, "Plug it in, and your settings will be put back."];
  if (!camera.picture) {
    return ["This device gives no picture of its own.", "To see another program's stream here, add --preview-url."];
  }
  if (paused) return ["The picture is paused.", "Other programs can use the camera now."];
  if (problem) return [sentence(problem.summary), problem.detail ?? ""];
  return reading ? undefined : [watching ? "Starting the picture…" : "No picture.", ""];
}

function Badge({ reading, comparing }: { reading: Reading; comparing: boolean }): VNode {
  const { pixelFormat, width, height, rate } = reading;
  return (
    <p class={comparing ? "badge before" : "badge"}>
      <b>{comparing ? "At the start" : "Live"}</b>
      <span class="format">{pixelFormat}</span>
      <span class="format">{`${width}×${height}`}</span>
      {rate !== undefined && <span>{Math.round(rate)} fps</span>}
    </p>
  );
}

function Square({ reading: { width, height }, spot }: { reading: Reading; spot: Spot }): VNode {
  const { left, top, side } = squareAt(spot, width, height);
  return (
    <svg class="spot" viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
      <rect x={left} y={top} width={side} height={side} />
      <rect x={left} y={top} width={side} height={side} />
    </svg>
  );
}
