// Generated from schema/ by `npm run generate`. Do not edit.

export type Document = JournalRecord | Profile | Report | SavedPlan | ServiceReport | Snapshot | VendorCameras;
export type ControlId = string;
/**
 * A decimal string past 2^53, where JSON numbers lose digits.
 */
export type WholeNumber = number | string;
/**
 * A number, a string control's text, an array's elements in a flat list, an area, a rectangle or bytes.
 */
export type ValueRecord =
  | WholeNumber
  | string
  | WholeNumber[]
  | {
      left?: number;
      top?: number;
      width: number;
      height: number;
    }
  | {
      hex: string;
    };
/**
 * The payloads to send, in hex, with xx for each byte of the value.
 *
 * @minItems 1
 * @maxItems 8
 */
export type VendorCommands = string[];
/**
 * Profiles to start from, relative to this file. Later ones win.
 */
export type Extends = string | string[];
/**
 * The format and the frame rate. What is left out keeps its present value, and null drops what is inherited.
 */
export type ProfileStream = {
  /**
   * A code that camstate show lists, such as MJPG.
   */
  pixel_format?: string | null;
  /**
   * Width and height in pixels, such as 1280x720.
   */
  size?: string | null;
  /**
   * Frames a second, such as 30, 7.5 or 30000/1001.
   */
  fps?: number | string | null;
  /**
   * Skip the stream while another program is streaming.
   */
  optional?: boolean | null;
} | null;
/**
 * Settings in a USB camera's extension units, by the name that controls then uses. Needs an exact usb in the match.
 */
export type VendorControls = {
  [k: string]: VendorControl;
} | null;
/**
 * A declaration, or null to drop an inherited one.
 */
export type VendorControl = {
  /**
   * The unit's guidExtensionCode, as lsusb -v prints it.
   */
  guid: string | {};
  /**
   * The control's number in the unit, from 1.
   */
  selector: number | string;
  /**
   * The bytes in the whole payload, which must equal what the camera reports. any takes the camera's word.
   */
  length: number | string;
  /**
   * Where the value starts. The other bytes are written back unchanged.
   */
  offset?: number | string;
  /**
   * The bytes in the value, 1 to 4, low byte first.
   */
  size?: number | string;
  /**
   * Below 0, it makes the value signed.
   */
  min?: number | string;
  /**
   * Goes with min.
   */
  max?: number | string;
  /**
   * The values by name. Instead of min and max.
   */
  items?: {
    [k: string]: VendorItem;
  };
  send?: VendorSend;
  /**
   * With send: the offset at which each xx reads back. Without it, the setting is an action.
   */
  read_at?: number | string | (number | string)[];
  /**
   * An action that is safe to send again, after a resume or at stream start.
   */
  repeatable?: boolean;
  /**
   * It writes the camera's flash, so only camstate set does it.
   */
  flash?: boolean;
  /**
   * A privacy LED, which Linux 7.2 and later refuse.
   */
  privacy?: boolean;
  /**
   * The ID of the V4L2 control to use instead, where that exists.
   */
  mapped_as?: number | string;
  /**
   * Advice for when a write has no effect.
   */
  if_ignored?: string;
} | null;
/**
 * A number, a list of its bytes, or the long form.
 */
export type VendorItem =
  | number
  | string
  | (number | string)[]
  | {
      value: number | string | (number | string)[];
      send?: VendorSend;
      /**
       * This item writes the camera's flash.
       */
      flash?: boolean;
      /**
       * Shown in a plan that chooses this item.
       */
      note?: string;
    };
/**
 * A command in hex, padded with zeros, with xx for each byte of the value: ff 02 xx. Or a list of commands.
 */
export type VendorSend = string | number | (string | number)[];
/**
 * Values by control name or ID.
 */
export type ProfileControls = {
  [k: string]: ProfileSetting;
} | null;
/**
 * A value, the long form, or null to drop an inherited setting.
 */
export type ProfileSetting =
  | string
  | number
  | boolean
  | unknown[]
  | {
      /**
       * The value, in the long form.
       */
      value?: string | number | boolean | unknown[] | {};
      /**
       * Skip this setting when the device lacks the control.
       */
      optional?: boolean;
      /**
       * How far the real value may be from this one.
       */
      tolerance?: number | string;
      /**
       * false skips the read-back.
       */
      verify?: boolean;
      /**
       * An action: done on every apply, and never undone.
       */
      trigger?: boolean;
      /**
       * A menu item, by its index.
       */
      index?: number | string;
      /**
       * A menu item, by its label or value.
       */
      item?: string | number | boolean;
      /**
       * Of a rectangle.
       */
      left?: number | string;
      /**
       * Of a rectangle.
       */
      top?: number | string;
      /**
       * Of an area or a rectangle.
       */
      width?: number | string;
      /**
       * Of an area or a rectangle.
       */
      height?: number | string;
      /**
       * The bytes of a compound control.
       */
      hex?: string;
    }
  | null;
/**
 * What a command prints with --json. Later releases may add keys.
 */
export type Report =
  | RunReport
  | DevicesReport
  | ShowReport
  | GetReport
  | TextReport
  | ServiceReport
  | TuneReport
  | UsageReport
  | WatchEvent;
/**
 * The exit status.
 */
export type Status = 0 | 1 | 2 | 3 | 4 | 5;
/**
 * Frames a second, to five digits.
 */
export type FrameRate = number;
/**
 * A format that import reads. Later releases may add some.
 */
export type ImportFormat =
  | "v4l2-ctl"
  | "uvcdynctrl"
  | "gstreamer"
  | "ustreamer"
  | "guvcview"
  | "cameractrls"
  | "crowsnest"
  | "motion"
  | "ros"
  | "v4l2ctrl"
  | "list";
/**
 * What the service commands print with --json. Later releases may add keys.
 */
export type ServiceReport = ServiceChangeReport | ServiceStatusReport;
/**
 * What applies the profiles: a unit for each device, or the watcher.
 */
export type ServiceMode = "udev" | "watch";

/**
 * The way back from the last apply that changed one device.
 */
export interface JournalRecord {
  version: 1;
  kind: "journal";
  device: DeviceIdentity;
  state: "started" | "finished" | "undone";
  /**
   * Shared by the devices of one command.
   */
  run: string;
  time: string;
  file: string;
  /**
   * @maxItems 4096
   */
  before: ControlRecord[];
  /**
   * The same controls as the apply left them, to tell which have moved since.
   *
   * @maxItems 4096
   */
  after?: ControlRecord[];
  written: ControlId[];
}
/**
 * An empty text means that the device has none; an absent key, that it is not known.
 */
export interface DeviceIdentity {
  /**
   * The node, such as /dev/video1.
   */
  path?: string;
  kind?: "video" | "subdevice" | "radio" | "vbi" | "sdr" | "touch" | "metadata" | "codec";
  card?: string;
  driver?: string;
  bus?: string;
  /**
   * Vendor and product, as in 046d:082d.
   */
  usb?: string;
  serial?: string;
  /**
   * The USB port chain, as in 1-2.3.
   */
  port?: string;
  /**
   * The number of its USB interface. One laptop module can hold two cameras.
   */
  interface?: string;
  /**
   * Tells apart the nodes of one video function.
   */
  index?: number;
  /**
   * Another device with the same USB ID and serial was present.
   */
  sharedSerial?: boolean;
}
export interface ControlRecord {
  id: ControlId;
  /**
   * The name as v4l2-ctl spells it.
   */
  key?: string;
  /**
   * The display name, or the identifier where a listing has only that.
   */
  name: string;
  /**
   * With unknown, the device has the control but failed to describe it.
   */
  type:
    | "integer"
    | "integer64"
    | "boolean"
    | "menu"
    | "integer-menu"
    | "bitmask"
    | "button"
    | "string"
    | "u8"
    | "u16"
    | "u32"
    | "area"
    | "rectangle"
    | "compound"
    | "unknown";
  /**
   * The title of its class.
   */
  group?: string;
  flags: string[];
  min?: WholeNumber;
  max?: WholeNumber;
  step?: WholeNumber;
  default?: WholeNumber;
  payloadDefault?: ValueRecord;
  payloadMin?: ValueRecord;
  payloadMax?: ValueRecord;
  /**
   * Absent unless the control is an array. For a dynamic array, the largest size.
   *
   * @maxItems 4
   */
  dims?: number[];
  /**
   * The bytes in one element of a payload.
   */
  elementSize?: number;
  items?: {
    index: number;
    /**
     * On an integer menu, the item's value in decimal.
     */
    label: string;
  }[];
  /**
   * The items are the standard ones, not the device's word.
   */
  itemsAssumed?: boolean;
  /**
   * The driver failed to read its range, and it works all the same.
   */
  rangeLost?: boolean;
  /**
   * The ID is a placeholder.
   */
  idAssumed?: boolean;
  vendor?: VendorRecord;
  value?: ValueRecord;
}
/**
 * Where a vendor setting lives in a USB camera's extension unit. The control's ID is made from its name.
 */
export interface VendorRecord {
  /**
   * The cameras that have it. Absent when a profile declared it.
   */
  models?: string;
  /**
   * Absent when any camera with the unit has it.
   */
  usb?: string[];
  guid: string;
  selector: number;
  /**
   * Absent when the camera's own length is taken.
   */
  length?: number;
  /**
   * The offset of each byte of the value, low byte first. Absent when it cannot be read.
   *
   * @minItems 1
   * @maxItems 4
   */
  at?: number[];
  send?: VendorCommands;
  /**
   * The menu items that have more than a label.
   */
  items?: {
    index: number;
    send?: VendorCommands;
    flash?: boolean;
    note?: string;
  }[];
  /**
   * An action only because it cannot be read back.
   */
  repeatable?: boolean;
  /**
   * It writes the camera's flash.
   */
  flash?: boolean;
  /**
   * A kernel may refuse it, as a privacy LED.
   */
  privacy?: boolean;
  mappedAs?: ControlId;
  /**
   * Advice for when a write has no effect.
   */
  ifIgnored?: string;
  /**
   * Why the device does not offer it.
   */
  unavailable?:
    "other-model" | "no-unit" | "no-selector" | "other-length" | "no-answer" | "privacy" | "mapped" | "unrecorded";
  /**
   * The same in words, with the way out.
   */
  advice?: string;
  /**
   * No device has said that it has this setting.
   */
  assumed?: boolean;
}
/**
 * The V4L2 controls that a device should have.
 */
export interface Profile {
  /**
   * Where an editor finds this schema.
   */
  $schema?: string;
  /**
   * The profile format. Optional.
   */
  version?: 1;
  extends?: Extends;
  /**
   * A note for people.
   */
  description?: string | number | null;
  match?: ProfileMatch;
  stream?: ProfileStream;
  vendor_controls?: VendorControls;
  controls?: ProfileControls;
  /**
   * Several devices, applied as one transaction. Instead of match, stream and controls.
   *
   * @minItems 1
   */
  devices?: ProfileEntry[];
}
/**
 * Every key must fit. * and ? are wildcards, and null drops an inherited key.
 */
export interface ProfileMatch {
  /**
   * Vendor and product, as in 046d:082d.
   */
  usb?: string | number | null;
  /**
   * The USB serial number.
   */
  serial?: string | number | null;
  /**
   * The USB port chain, as in 1-2.3.
   */
  port?: string | number | null;
  /**
   * The USB interface, where one USB device holds two cameras.
   */
  interface?: string | number | null;
  /**
   * The device's name.
   */
  card?: string | number | null;
  /**
   * The driver's name, as in uvcvideo.
   */
  driver?: string | number | null;
  /**
   * The driver's bus information.
   */
  bus?: string | number | null;
  /**
   * A node, or a symlink to one.
   */
  path?: string | number | null;
}
export interface ProfileEntry {
  extends?: Extends;
  /**
   * A note for people.
   */
  description?: string | number | null;
  match?: ProfileMatch;
  stream?: ProfileStream;
  vendor_controls?: VendorControls;
  controls?: ProfileControls;
  /**
   * Skip this entry when its device is absent.
   */
  optional?: boolean;
}
/**
 * From validate, plan, apply, set and undo.
 */
export interface RunReport {
  version: 1;
  kind: "validate" | "plan" | "apply" | "set" | "undo";
  status: Status;
  diagnostics: DiagnosticRecord[];
  /**
   * A plan has differences, or an apply left a device changed.
   */
  changed: boolean;
  results: ProfileResult[];
  saved?: SavedProfile;
}
export interface DiagnosticRecord {
  severity: "error" | "warning" | "note";
  /**
   * A stable name for the kind of problem, for programs to test.
   */
  code: string;
  /**
   * What is wrong, in one line with no full stop.
   */
  summary: string;
  /**
   * How to fix it, in whole sentences.
   */
  detail?: string;
  /**
   * A place in a user's file. Lines and columns count from 1.
   */
  source?: {
    file: string;
    line: number;
    column: number;
    /**
     * How many characters to underline.
     */
    length: number;
    /**
     * The line, or its part from textColumn on.
     */
    text: string;
    textColumn?: number;
  };
}
/**
 * One file, and so one transaction.
 */
export interface ProfileResult {
  file: string;
  status: Status;
  outcome: "valid" | "planned" | "applied" | "skipped" | "refused" | "no-device" | "restored" | "unrestored";
  /**
   * In an undo: when the apply that it takes back was made.
   */
  time?: string;
  devices: DeviceResult[];
}
export interface DeviceResult {
  device: DeviceIdentity;
  /**
   * The file, for a recorded device.
   */
  recording?: string;
  changes: Change[];
  unchanged: number;
  differences?: Difference[];
}
export interface Change {
  id: ControlId;
  /**
   * The device's own name for it.
   */
  control: string;
  /**
   * Only a change is a difference.
   */
  action: "change" | "rewrite" | "trigger";
  from?: ValueRecord;
  to?: ValueRecord;
  fromText: string;
  toText: string;
  /**
   * Another write in the plan may move its limits.
   */
  checkedDuringApply?: boolean;
}
/**
 * A control that could not be restored or verified.
 */
export interface Difference {
  id: ControlId;
  control: string;
  before: string;
  now: string;
}
/**
 * What set --save did to its file. It is present only when the file holds the values.
 */
export interface SavedProfile {
  file: string;
  created: boolean;
  /**
   * Empty when the file was right already.
   */
  lines: ChangedLine[];
}
export interface ChangedLine {
  kind: "added" | "removed";
  /**
   * Counted from 1, in the text that has the line.
   */
  line: number;
  text: string;
}
/**
 * From devices.
 */
export interface DevicesReport {
  version: 1;
  kind: "devices";
  status: Status;
  diagnostics: DiagnosticRecord[];
  devices: {
    device: DeviceIdentity;
    /**
     * Fits this device and no other that is present.
     */
    match: {
      [k: string]: string;
    };
    /**
     * Its links in /dev/v4l/by-id.
     */
    links?: string[];
  }[];
}
/**
 * From show. With status 0 it is a snapshot.
 */
export interface ShowReport {
  version: 1;
  kind: "snapshot";
  status: Status;
  diagnostics: DiagnosticRecord[];
  device?: DeviceIdentity;
  recording?: string;
  controls?: ControlRecord[];
  stream?: StreamRecord;
}
/**
 * The present format and frame rate, and the modes on offer. A key is absent where it is not known.
 */
export interface StreamRecord {
  pixel_format?: string;
  size?: FrameSize;
  fps?: FrameRate;
  /**
   * The driver does not let a program set the frame rate.
   */
  fixedRate?: boolean;
  /**
   * @maxItems 4096
   */
  modes?: StreamMode[];
}
export interface FrameSize {
  width: number;
  height: number;
}
/**
 * One pixel format at one size or range of sizes, with its frame rates where the device lists them.
 */
export interface StreamMode {
  pixel_format: string;
  /**
   * The driver's name for the pixel format.
   */
  description?: string;
  size?: FrameSize;
  sizeRange?: {
    min: FrameSize;
    max: FrameSize;
    step: FrameSize;
  };
  /**
   * @maxItems 256
   */
  fps?: FrameRate[];
  fpsRange?: {
    min: FrameRate;
    max: FrameRate;
    /**
     * The seconds between one frame time and the next.
     */
    intervalStep?: number;
  };
}
/**
 * From get. With status 0 it has one value for each name, in their order.
 */
export interface GetReport {
  version: 1;
  kind: "get";
  status: Status;
  diagnostics: DiagnosticRecord[];
  device?: DeviceIdentity;
  recording?: string;
  values?: NamedValue[];
}
export interface NamedValue {
  /**
   * As it was asked for.
   */
  name: string;
  id: ControlId;
  /**
   * The device's own name for it.
   */
  control: string;
  value: ValueRecord;
  /**
   * What get prints, and set takes.
   */
  text: string;
}
/**
 * From capture, import and schema.
 */
export interface TextReport {
  version: 1;
  kind: "capture" | "import" | "schema";
  status: Status;
  diagnostics: DiagnosticRecord[];
  /**
   * The profile or the schema.
   */
  text?: string;
  format?: ImportFormat;
}
/**
 * From service install and service uninstall.
 */
export interface ServiceChangeReport {
  version: 1;
  kind: "service";
  command: "install" | "uninstall";
  status: Status;
  diagnostics: DiagnosticRecord[];
  /**
   * A file, the watcher or a device changed, or would in a dry run.
   */
  changed: boolean;
  dryRun: boolean;
  mode?: ServiceMode;
  /**
   * The units are the Debian package's, so files has only what turns them on or off.
   */
  packaged?: boolean;
  files: ServiceFile[];
  /**
   * The apply to the devices present, or its plan in a dry run.
   */
  results: ProfileResult[];
}
export interface ServiceFile {
  /**
   * As the installed system sees it, without --root.
   */
  path: string;
  action: "create" | "update" | "keep" | "remove";
  /**
   * The content of a file.
   */
  text?: string;
  /**
   * Where a link points.
   */
  target?: string;
}
/**
 * From service status.
 */
export interface ServiceStatusReport {
  version: 1;
  kind: "service";
  command: "status";
  status: Status;
  diagnostics: DiagnosticRecord[];
  /**
   * Absent when the service is not installed.
   */
  installed?: {
    mode: ServiceMode;
    node: string;
    camstate: string;
    /**
     * The units are the Debian package's.
     */
    packaged?: boolean;
  };
  profiles: ProfileStatus[];
}
export interface ProfileStatus {
  file: string;
  /**
   * Unused is a base, or a profile that another overrides. Unchecked is a valid one under --root.
   */
  state: "in-sync" | "out-of-sync" | "absent" | "unused" | "unchecked" | "error";
  devices: DeviceResult[];
  last?: LastResult;
}
/**
 * What came of the service's last try at a profile.
 */
export interface LastResult {
  time: string;
  /**
   * install, device, resume, profile or watch.
   */
  cause: string;
  succeeded: boolean;
  message: string;
}
/**
 * From tune, in one line, as soon as the panel is served or refused.
 */
export interface TuneReport {
  version: 1;
  kind: "tune";
  status: Status;
  diagnostics: DiagnosticRecord[];
  /**
   * The panel's address, with its token.
   */
  url?: string;
}
/**
 * From a command line that could not be understood.
 */
export interface UsageReport {
  version: 1;
  kind: "usage";
  status: Status;
  diagnostics: DiagnosticRecord[];
  changed: false;
}
/**
 * One line of watch --json.
 */
export interface WatchEvent {
  version: 1;
  kind: "watch";
  time: string;
  event:
    | "started"
    | "applied"
    | "corrected"
    | "rewritten"
    | "backing-off"
    | "removed"
    | "reloaded"
    | "failed"
    | "notice"
    | "stopped";
  message: string;
  device?: DeviceIdentity;
  file?: string;
  changes?: Change[];
  diagnostics: DiagnosticRecord[];
}
/**
 * What camstate plan --out writes.
 */
export interface SavedPlan {
  version: 1;
  kind: "saved-plan";
  transactions: {
    /**
     * The profile that it was made from.
     */
    file: string;
    devices: SavedDevicePlan[];
  }[];
}
export interface SavedDevicePlan {
  device: DeviceIdentity;
  /**
   * The settings in the syntax of a profile, by control ID.
   */
  settings: {
    [k: string]: unknown;
  };
  stream?: ProfileStream;
  /**
   * The rules and values that the plan relied on.
   *
   * @maxItems 4096
   */
  basis: ControlRecord[];
  /**
   * What was shown.
   */
  changes: Change[];
}
/**
 * A device's controls at one moment, as camstate show --json prints them.
 */
export interface Snapshot {
  version: 1;
  kind: "snapshot";
  device: DeviceIdentity;
  /**
   * @maxItems 4096
   */
  controls: ControlRecord[];
  stream?: StreamRecord;
}
/**
 * One file of camstate's table of vendor settings, in src/vendor/cameras.
 */
export interface VendorCameras {
  /**
   * @minItems 1
   */
  cameras: {
    /**
     * The cameras, as a message names them.
     */
    models: string;
    /**
     * Who found these settings.
     */
    source: string;
    /**
     * The USB IDs. Leave it out only where the unit means the same on every camera that has it.
     *
     * @minItems 1
     */
    usb?: string[];
    /**
     * The least time between two requests to the camera, for any control.
     */
    pace_ms?: number;
    vendor_controls: VendorControls;
  }[];
}
