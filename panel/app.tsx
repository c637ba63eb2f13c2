import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Answer, CameraState, PanelState } from "../src/tune/api.ts";
import { Changes } from "./changes.tsx";
import { ControlList } from "./controls/control-list.tsx";
import { ConnectionNotice, Dismiss, FileNotice } from "./notices.tsx";
import { Stage } from "./picture/stage.tsx";
import { Remarks } from "./remarks.tsx";
import { useServerState, useVisible, type Connection } from "./server/use-state.ts";
import { useTuning } from "./server/use-tuning.ts";
import { Toolbar } from "./toolbar.tsx";

export function App(): VNode {
  const [chosen, setChosen] = useState(location.hash.slice(1));
  const visible = useVisible();
  const choose = (id: string): void => {
    history.replaceState(null, "", `#${id}`);
    setChosen(id);
  };
  const { state, connection, accept } = useServerState(chosen, visible, () => choose(""));
  const camera = state?.camera;
  useEffect(() => {
    document.title = camera ? `${camera.name} – camstate tune` : "camstate tune";
  }, [camera?.name]);

  if (!state || !camera) {
    return (
      <>
        <Header />
        <main class="waiting">
          <ConnectionNotice connection={connection} />
        </main>
      </>
    );
  }
  // Until the chosen camera has been read, the last one is still shown, and must take no change.
  const isChosen = chosen === "" || chosen === camera.id;
  return (
    <CameraPanel
      {...{ camera, visible, accept }}
      connection={isChosen || connection !== "connected" ? connection : "connecting"}
    >
      <Chooser state={state} chosen={chosen || camera.id} choose={choose} />
    </CameraPanel>
  );
}

function Header({ children }: { children?: ComponentChildren }): VNode {
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" width={24} height={24} />
        <span>camstate tune</span>
      </h1>
      {children}
    </header>
  );
}

function Chooser({ state, chosen, choose }: { state: PanelState; chosen: string; choose(id: string): void }): VNode {
  const { camera } = state;
  if (state.cameras.length < 2) {
    return (
      <p class="camera">
        <b>{camera.name}</b> <code>{camera.place}</code>
      </p>
    );
  }
  return (
    <div class="camera">
      <select aria-label="Camera" value={chosen} onChange={({ currentTarget }) => choose(currentTarget.value)}>
        {state.cameras.map(({ id, name, place, present }) => (
          <option key={id} value={id}>
            {`${name} (${present ? place : "unplugged"})`}
          </option>
        ))}
      </select>
    </div>
  );
}

interface PanelProps {
  camera: CameraState;
  connection: Connection;
  visible: boolean;
  accept(state: PanelState): void;
  /** The chooser. */
  children: ComponentChildren;
}

function CameraPanel({ camera, connection, visible, accept, children }: PanelProps): VNode {
  const tuning = useTuning(camera.id, accept);
  const [last, setLast] = useState<Answer & { route: string }>();
  useEffect(() => setLast(undefined), [camera.id]);
  const connected = connection === "connected";
  const call = async (route: string, body?: object): Promise<void> => {
    const answer = await tuning.call(route, body);
    setLast(answer && { ...answer, route });
    if (answer?.text !== undefined) download(camera.unsaved.file, answer.text);
  };
  return (
    <>
      <Header>
        {children}
        <Toolbar {...{ camera, connected, call }} />
      </Header>
      <main>
        <div class="notices">
          <ConnectionNotice connection={connection} />
          {connected && <FileNotice unsaved={camera.unsaved} call={call} />}
          {last && last.diagnostics.length > 0 && (
            <div class={last.status === 0 ? "notice" : "notice error"}>
              <Remarks diagnostics={last.diagnostics} />
              <Dismiss onClick={() => setLast(undefined)} />
            </div>
          )}
        </div>
        <Stage key={camera.id} camera={camera} watching={visible && connected} />
        <ControlList camera={camera} tuning={tuning} disabled={!connected || !camera.present} />
        <Changes unsaved={camera.unsaved} saved={last?.route === "save" && last.status === 0} />
      </main>
    </>
  );
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/yaml" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
