// The files that install writes. They outlive the release that wrote them, so the marker, the names and the
// `service run` command lines in them are a stored format.
import type { ServiceMode } from "../generated/types.ts";
import { quoteCommand, quotePath } from "./quote.ts";

/** What the units run, by absolute path. */
export interface Program {
  node: string;
  camstate: string;
}

/** A file with its text, or a link that enables a unit. */
export type FileOrLink =
  { path: string; text: string; target?: undefined } | { path: string; text?: undefined; target: string };

export const UNIT_FOLDER = "/etc/systemd/system";
export const RULE_PATH = "/etc/udev/rules.d/90-camstate.rules";
const DEVICE_UNIT = "camstate@.service";
const PROFILE_UNIT = "camstate-profile@.service";
const RESUME_UNIT = "camstate-resume.service";
export const WATCH_UNIT = "camstate-watch.service";
/** How a file of ours begins. One without it is never replaced or removed. */
export const MARKER = "# Written by camstate service install";

const HEADER = `${MARKER}, which replaces it; uninstall removes it.\n`;
const SLEEP_TARGETS = ["suspend", "hibernate", "hybrid-sleep", "suspend-then-hibernate"].map(
  (name) => `${name}.target`,
);

const RULE = `${HEADER}ACTION=="remove", GOTO="camstate_end"
SUBSYSTEM!="video4linux", GOTO="camstate_end"
# A USB camera's metadata node is not worth starting a process for.
DRIVERS=="uvcvideo", ENV{ID_V4L_CAPABILITIES}==":", GOTO="camstate_end"
TAG+="systemd", ENV{SYSTEMD_WANTS}+="camstate@%k.service"
LABEL="camstate_end"
`;

const LOAD_VIDEODEV = `# DeviceAllow= finds video4linux only once its module is loaded.
Wants=modprobe@videodev.service
After=modprobe@videodev.service`;

const SANDBOX = `SyslogIdentifier=camstate
StateDirectory=camstate
UMask=0027
# It reads Node.js, camstate and the profiles wherever they are, and writes only to its state folder.
CapabilityBoundingSet=CAP_DAC_READ_SEARCH
ProtectSystem=strict
ProtectHome=read-only
ReadOnlyPaths=/dev /run
DevicePolicy=closed
DeviceAllow=char-video4linux rw
SupplementaryGroups=video
PrivateNetwork=yes
IPAddressDeny=any
RestrictAddressFamilies=none
NoNewPrivileges=yes
LockPersonality=yes
PrivateIPC=yes
PrivateMounts=yes
ProtectControlGroups=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
RestrictNamespaces=yes
RestrictRealtime=yes
RestrictSUIDSGID=yes
# No MemoryDenyWriteExecute=, since V8 compiles to writable memory.
SystemCallFilter=@system-service
SystemCallFilter=~@privileged @resources
SystemCallErrorNumber=EPERM`;

interface Unit {
  name: string;
  /** What follows `camstate service run`. */
  task: string;
  unit: string;
  service: string;
  wantedBy: string[];
}

// No BindsTo=: on a quick replug, its stop job would make systemd drop the new device's start job.
const DEVICE: Unit = {
  name: DEVICE_UNIT,
  task: "device %i",
  unit: "Description=Camera settings for /dev/%i",
  service: "Type=oneshot",
  wantedBy: [],
};

// No RemainAfterExit=, so that each start of a service that depends on it waits for the camera anew.
const PROFILE: Unit = {
  name: PROFILE_UNIT,
  task: "profile %i",
  unit: `Description=Camera settings of the profile %i\n${LOAD_VIDEODEV}`,
  service: "Type=oneshot",
  wantedBy: [],
};

const RESUME: Unit = {
  name: RESUME_UNIT,
  task: "resume",
  unit: `Description=Camera settings after resume\nAfter=${SLEEP_TARGETS.join(" ")}`,
  service: "Type=oneshot",
  wantedBy: SLEEP_TARGETS,
};

const WATCH: Unit = {
  name: WATCH_UNIT,
  task: "watch",
  unit: `Description=Camera settings watcher\n${LOAD_VIDEODEV}`,
  service: "Type=exec\nRestart=on-failure\nRestartSec=10",
  wantedBy: ["multi-user.target"],
};

/** Units come before the links and the rule that start them. */
export function filesFor(mode: ServiceMode, program: Program): FileOrLink[] {
  const units = [RESUME, PROFILE, mode === "watch" ? WATCH : DEVICE].flatMap((unit) => unitFiles(unit, program));
  return mode === "watch" ? units : [...units, { path: RULE_PATH, text: RULE }];
}

/** Every place that either mode writes to. */
export function everyFile(): FileOrLink[] {
  const nowhere = { node: "", camstate: "" };
  const both = [...filesFor("udev", nowhere), ...filesFor("watch", nowhere)];
  return [...new Map(both.map((file) => [file.path, file])).values()];
}

function unitFiles({ name, task, unit, service, wantedBy }: Unit, { node, camstate }: Program): FileOrLink[] {
  const path = `${UNIT_FOLDER}/${name}`;
  const text = `${HEADER}# To change a setting: systemctl edit ${name}
[Unit]
${unit}
RequiresMountsFor=${quotePath(node)} ${quotePath(camstate)}
StartLimitIntervalSec=0

[Service]
${service}
ExecStart=${quoteCommand(node, camstate)} service run ${task}
${SANDBOX}
${wantedBy.length > 0 ? `\n[Install]\nWantedBy=${wantedBy.join(" ")}\n` : ""}`;
  return [
    { path, text },
    ...wantedBy.map((target) => ({ path: `${UNIT_FOLDER}/${target}.wants/${name}`, target: path })),
  ];
}
