// The units and the udev rule. They outlive the release that wrote them, so the names and the `service run` command
// lines in them are a stored format.
import { PROFILE_FOLDER } from "../files/places.ts";
import { quoteCommand, quotePath } from "./quote.ts";
import { SANDBOX } from "./sandbox.ts";

/** What the units run, by absolute path. */
export interface Program {
  node: string;
  camstate: string;
}

export interface Unit {
  name: string;
  /** The lines of its [Unit] section. */
  about: string[];
  /** The section that says what it does. */
  section(program: Program): string;
  wantedBy: string[];
}

export const WATCH_UNIT = "camstate-watch.service";
export const ARRIVALS = "camstate-arrivals";
const SOCKET_PATH = `/run/${ARRIVALS}.socket`;

const SLEEP_TARGETS = ["suspend", "hibernate", "hybrid-sleep", "suspend-then-hibernate"].map(
  (name) => `${name}.target`,
);

export const RULE = `ACTION=="remove", GOTO="camstate_end"
SUBSYSTEM!="video4linux", GOTO="camstate_end"
# A USB camera's metadata node is not worth starting a process for.
DRIVERS=="uvcvideo", ENV{ID_V4L_CAPABILITIES}==":", GOTO="camstate_end"
TAG+="systemd", ENV{SYSTEMD_WANTS}+="camstate@%k.service"
LABEL="camstate_end"
`;

const LOAD_VIDEODEV = [
  "# DeviceAllow= finds video4linux only once its module is loaded.",
  "Wants=modprobe@videodev.service",
  "After=modprobe@videodev.service",
];

const NEEDS_A_PROFILE = ["[yY][aA][mM][lL]", "[yY][mM][lL]", "[jJ][sS][oO][nN]"].map(
  (ending) => `ConditionPathExistsGlob=|${PROFILE_FOLDER}/*.${ending}`,
);

/** The other end of socket.ts. It uses only what is built into the shell, so it costs one small process. */
export const ASK_ARRIVALS = [
  'echo "$1"',
  'while IFS= read -r line; do case "$line" in [0-9]) exit "$line";; esac',
  'printf "%s\\n" "${line#:}" >&2; done',
  `echo "<3>camstate gave no answer. journalctl -u ${ARRIVALS}.service says why." >&2`,
  "exit 5",
].join("; ");

function running(task: string, ...settings: string[]): Unit["section"] {
  return ({ node, camstate }) =>
    [
      `RequiresMountsFor=${quotePath(node)} ${quotePath(camstate)}`,
      "\n[Service]",
      ...settings,
      `ExecStart=${quoteCommand(node, camstate)} service run ${task}`,
      SANDBOX,
    ].join("\n");
}

// No BindsTo=: on a quick replug, its stop job would make systemd drop the new device's start job.
export const DEVICE: Unit = {
  name: "camstate@.service",
  about: [
    "Description=Camera settings for /dev/%i",
    `Requires=${ARRIVALS}.socket`,
    `After=${ARRIVALS}.socket`,
    ...NEEDS_A_PROFILE,
  ],
  section: () => `
[Service]
Type=oneshot
# It names its node to ${ARRIVALS}.service, and takes its log and its exit status from the answer.
ExecStart=/bin/sh -c '${ASK_ARRIVALS.replace(/[$%\\]/g, "$&$&")}' camstate %i
StandardInput=file:${SOCKET_PATH}
StandardOutput=file:${SOCKET_PATH}
StandardError=journal
SyslogIdentifier=camstate
CapabilityBoundingSet=
NoNewPrivileges=yes`,
  wantedBy: [],
};

// systemd keeps a request that comes while the service is ending, and starts the service again for it.
export const ARRIVALS_SOCKET: Unit = {
  name: `${ARRIVALS}.socket`,
  about: ["Description=Requests for camera settings"],
  section: () => `
[Socket]
ListenStream=${SOCKET_PATH}
SocketMode=0600
RemoveOnStop=yes
# A working service stays for 5 s, so only one that cannot start reaches this limit.
TriggerLimitIntervalSec=15
TriggerLimitBurst=4`,
  wantedBy: [],
};

export const ARRIVALS_SERVICE: Unit = {
  name: `${ARRIVALS}.service`,
  about: ["Description=Camera settings for the devices that have just appeared", `Requires=${ARRIVALS}.socket`],
  section: running("arrivals", "Type=exec"),
  wantedBy: [],
};

// No RemainAfterExit=, so that each start of a service that depends on it waits for the camera anew.
export const PROFILE: Unit = {
  name: "camstate-profile@.service",
  about: ["Description=Camera settings of the profile %i", ...LOAD_VIDEODEV],
  section: running("profile %i", "Type=oneshot"),
  wantedBy: [],
};

export const RESUME: Unit = {
  name: "camstate-resume.service",
  about: ["Description=Camera settings after resume", `After=${SLEEP_TARGETS.join(" ")}`, ...NEEDS_A_PROFILE],
  section: running("resume", "Type=oneshot"),
  wantedBy: SLEEP_TARGETS,
};

export const WATCH: Unit = {
  name: WATCH_UNIT,
  about: ["Description=Camera settings watcher", ...LOAD_VIDEODEV],
  section: running("watch", "Type=exec", "Restart=on-failure", "RestartSec=10"),
  wantedBy: ["multi-user.target"],
};

export function textOf({ name, about, section }: Unit, program: Program): string {
  const lines = [`# To change a setting: systemctl edit ${name}`, "[Unit]", ...about, "StartLimitIntervalSec=0"];
  return `${lines.join("\n")}\n${section(program)}\n`;
}

/** What lets systemctl enable and disable it. */
export function installSection({ wantedBy }: Unit): string {
  return wantedBy.length > 0 ? `\n[Install]\nWantedBy=${wantedBy.join(" ")}\n` : "";
}
