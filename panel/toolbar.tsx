import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { CameraState } from "../src/tune/api.ts";
import { Icon } from "./icons.tsx";
import { usePageEvent } from "./use-page-event.ts";

interface ToolbarProps {
  camera: CameraState;
  connected: boolean;
  call(route: string, body?: object): void;
}

export function Toolbar({ camera, connected, call }: ToolbarProps): VNode {
  const usable = connected && camera.present;
  const { settings, lines } = camera.unsaved;
  const canSave = connected && lines.length > 0;
  // A disabled button would drop the keyboard's focus at the moment that it has done its work.
  const pressing = (route: string, enabled: boolean): object => ({
    "aria-disabled": !enabled,
    onClick: () => enabled && call(route),
  });

  usePageEvent("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (connected) call("save");
  });

  return (
    <div class="toolbar">
      <button
        class="button"
        title="Turn automatic exposure, white balance and focus off, at the values that they have reached"
        {...pressing("lock", usable && camera.canLock)}
      >
        <Icon name="lock" />
        Lock
      </button>
      <Compare enabled={usable && camera.canRevert} call={call} />
      <button
        class="button"
        title="Return to the state at the start"
        {...pressing("revert", usable && camera.canRevert)}
      >
        <Icon name="revert" />
        Revert
      </button>
      <button
        class="button primary"
        aria-keyshortcuts="Control+S"
        {...pressing("save", connected)}
        data-idle={!canSave || undefined}
      >
        <Icon name="save" />
        Save
        {canSave && (
          <span class="count" aria-hidden="true">
            {settings}
          </span>
        )}
      </button>
    </div>
  );
}

function Compare({ enabled, call }: Pick<ToolbarProps, "call"> & { enabled: boolean }): VNode {
  const held = useRef(false);
  const hold = (down: boolean): void => {
    if (held.current === down || (down && !enabled)) return;
    held.current = down;
    call("compare", { held: down });
  };
  const isPress = ({ key }: KeyboardEvent): boolean => key === " " || key === "Enter";
  return (
    <button
      class="button compare"
      title="Hold to see the state at the start"
      aria-disabled={!enabled}
      aria-pressed={held.current}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        if (event.button === 0) hold(true);
      }}
      onPointerUp={() => hold(false)}
      onPointerCancel={() => hold(false)}
      onKeyDown={(event) => isPress(event) && hold(true)}
      onKeyUp={(event) => isPress(event) && hold(false)}
      onBlur={() => hold(false)}
      onContextMenu={(event) => event.preventDefault()}
    >
      <Icon name="compare" />
      Compare
    </button>
  );
}
