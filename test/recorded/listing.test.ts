import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import type { Control } from "../../src/control/control.ts";
import { readListing } from "../../src/recorded/listing/read.ts";
import { diagnosticsOf, type Diagnostic } from "../../src/text/diagnostic.ts";
import { LIMITS } from "../../src/text/limits.ts";
import { Source } from "../../src/text/source.ts";

const HEAD = `Driver Info:
\tDriver name      : uvcvideo
\tCard type        : UVC Camera (1209:00A7)
\tBus info         : usb-0000:05:00.3-4
\tCapabilities     : 0x84a00001
\tDevice Caps      : 0x04200001
Media Driver Info:
\tDriver name      : bridge
\tSerial           : 00120034
Streaming Parameters Video Capture:
\tCapabilities     : timeperframe
`;
const METADATA_HEAD = HEAD.replace("0x04200001", "0x04a00000");

const CONTROLS = `
User Controls

                     brightness 0x00980900 (int)    : min=-30 max=930 step=3 default=300 value=612 flags=slider
                           gain 0x00980913 (int)    : min=2 max=77 step=1 default=11 value=13 flags=inactive, volatile
error 32 getting ctrl Hue

Camera Controls

                  auto_exposure 0x009a0901 (menu)   : min=1 max=3 default=1 value=3 (Aperture Priority Mode) flags=update
\t\t\t\t1: Manual Mode
\t\t\t\t3: Aperture Priority Mode
                  zoom_absolute 0x009a090d (int)    : min=1000 max=64000 step=1 default=1000 value=31337
`;
const LISTING = HEAD + CONTROLS;
const RANGE = "min=0 max=9 step=1 default=4";

function read(text: string): ReturnType<typeof readListing> {
  return readListing(new Source("cam.txt", text));
}

/** The controls of a listing that must give no warning. */
function controlsOf(...lines: string[]): Control[] {
  const { recording, diagnostics } = read(lines.join("\n"));
  assert.equal(diagnostics, []);
  return recording.controls;
}

/** Checks the given properties of the first control. `undefined` stands for absent. */
function assertControl(text: string, expected: Partial<Control>): void {
  const control: Record<string, unknown> = { ...controlsOf(text)[0] };
  for (const [key, value] of Object.entries(expected)) {
    assert.is(show(control[key]), show(value), `${key} of ${text}`);
    assert.is(key in control, value !== undefined, `presence of ${key} in ${text}`);
  }
}

/** uvu cannot print a difference that holds a bigint. */
function show(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) => (typeof value === "bigint" ? `${value}n` : value), 1);
}

function refusalOf(text: string): Diagnostic[] {
  try {
    read(text);
  } catch (thrown) {
    return diagnosticsOf(thrown);
  }
  throw new Error(`not refused: ${text.slice(0, 200)}`);
}

function warningsOf(text: string): string[] {
  return read(text).diagnostics.map(({ code, source }) => `${code}:${source?.line}`);
}

function eachLine(text: string, change: (line: string, at: number) => string): string {
  return text.split("\n").map(change).join("\n");
}

function wrapAtSpaces(text: string, width: number): string {
  return text.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}) `, "g"), "$1\n");
}

function cutAt(text: string, width: number): string {
  return text.replace(new RegExp(`.{${width}}(?=.)`, "g"), "$&\n");
}

test("reads the identity and the controls of --all", () => {
  const { identity } = read(LISTING).recording;
  assert.equal(identity, {
    kind: "video",
    card: "UVC Camera (1209:00A7)",
    driver: "uvcvideo",
    bus: "usb-0000:05:00.3-4",
    usb: "1209:00a7",
    serial: "00120034",
  });
  const [brightness, , hue, exposure, zoom] = controlsOf(LISTING);
  assert.equal(brightness, {
    id: 0x00980900,
    name: "brightness",
    type: "integer",
    flags: ["slider"],
    group: "User Controls",
    min: -30n,
    max: 930n,
    step: 3n,
    default: 300n,
    value: 612n,
  });
  assert.equal(hue, { id: 0x00980903, name: "Hue", type: "unknown", flags: [], group: "User Controls" });
  assert.equal(exposure?.items, [
    { index: 1, label: "Manual Mode" },
    { index: 3, label: "Aperture Priority Mode" },
  ]);
  assert.is(exposure?.itemsAssumed, undefined);
  assert.is(zoom?.group, "Camera Controls");
});

test("leaves out the identity that a listing does not record, and tells the kinds of node", () => {
  const identityOf = (head: string) => read(head + CONTROLS).recording.identity;
  assert.equal(identityOf(""), {});
  assert.is(identityOf(HEAD.replace("00120034", "")).serial, undefined);
  assert.is(identityOf(HEAD.replace("00A7)", "00A")).usb, undefined);
  assert.is(identityOf(HEAD.replace("usb-", "PCI:")).usb, undefined);
  assert.is(identityOf(HEAD.replace("0x04200001", "0x04204000")).kind, "codec");
  assert.is(identityOf(HEAD.replace("0x04200001", "0x01050000")).kind, "radio");
  const sensor = `Driver Info:\nCapabilities : 0x00000000\nMedia Driver Info:\nDriver name : bridge
    Interface Info:\nType : V4L Sub-Device\nEntity Info:\nName : lens 4-000c\n`;
  assert.equal(identityOf(sensor), { kind: "subdevice", card: "lens 4-000c" });
  assert.equal(identityOf(METADATA_HEAD + HEAD), identityOf(HEAD));
});

test("a paste gives the same recording however it was mangled", () => {
  const journal = (text: string) =>
    eachLine(text, (line, at) => `Feb 09 08:15:${at + 10} pi start[${at + 95}]: ${line}`);
  const pastes: Record<string, string> = {
    journal: journal(LISTING),
    crowsnest: eachLine(LISTING, (line, at) => `[02/09/25 08:15:${at + 10}] crowsnest: \t\t${line.trim()}`),
    uptime: eachLine(LISTING, (line, at) => `[${String(at * 7).padStart(4)}.25] ${line}`),
    level: eachLine(LISTING, (line) => `INFO ${line}`),
    numbered: eachLine(LISTING, (line, at) => `${at + 1}\t${line}`),
    comment: eachLine(LISTING, (line) => `# ${line}`),
    quoted: eachLine(wrapAtSpaces(LISTING, 72), (line) => `> > ${line}`),
    flat: eachLine(LISTING, (line) => line.trim().replace(/\s+/g, " ")),
    tabs: LISTING.replaceAll("    ", "\t"),
    spaced: LISTING.replaceAll("\n", "\n\n"),
    coloured: LISTING.replaceAll("value", "\x1b[01;31m\x1b[Kvalue\x1b[m\x1b[K"),
    markdown: LISTING.replaceAll("_", "\\_"),
    fenced: `It is dark:\n\`\`\`console\nme@desk:~$ v4l2-ctl -d 2 --all\n${LISTING.trimEnd()}\`\`\`\nThanks\n1: Ideas?`,
    twice: LISTING + LISTING,
    "each line twice": eachLine(LISTING, (line) => `${line}\n${line}`),
    "-l and then -L": LISTING.replace(/^\t+\d:.*/gm, "") + CONTROLS,
    "interrupted menu": LISTING.replace("1: Manual Mode", "1: Manual Mode\nstream started"),
    "wrapped journal": wrapAtSpaces(journal(LISTING), 80),
  };
  for (const width of [44, 52, 60, 72, 90, 100, 112]) pastes[`wrapped at ${width}`] = wrapAtSpaces(LISTING, width);
  for (let width = 60; width < 120; width++) pastes[`cut at ${width}`] = cutAt(LISTING, width);
  for (const width of [70, 80]) pastes[`journal cut at ${width}`] = cutAt(journal(LISTING), width);
  const expected = read(LISTING).recording;
  for (const [name, text] of Object.entries(pastes)) {
    const { recording, diagnostics } = read(text);
    assert.equal(diagnostics, [], name);
    assert.equal(recording, expected, name);
  }
});

test("reads each type of value", () => {
  const exact = "min=-9223372036854775808 max=9223372036854775807 step=1 default=0 value=9007199254740993";
  assertControl(`big (int64)  : ${exact}`, { type: "integer64", min: -(2n ** 63n), value: 9007199254740993n });
  assertControl("lamp (bool)   : default=1 value=0", { min: 0n, max: 1n, step: 1n, default: 1n, value: 0n });
  for (const value of ["0x80000002", "-2147483646"]) {
    const line = `mask (bitmask): max=0xffffffff80000003 default=0x80000000 value=${value}`;
    assertControl(line, { min: undefined, max: 0x80000003n, default: 0x80000000n, value: 0x80000002n });
  }
  assertControl(String.raw`tag (str) : min=0 max=40 step=1 value='a  \'b\' flags=x\n\xc3\xa9\\' flags=has-payload`, {
    type: "string",
    value: "a  'b' flags=x\né\\",
    default: undefined,
    dims: undefined,
    flags: ["has-payload"],
  });
  assertControl("cell (area) : value=1120x1400 flags=has-payload", { value: { width: 1120, height: 1400 } });
  assertControl("cell (area) : value=0x0 flags=has-payload", { value: { width: 0, height: 0 } });
  assertControl("crop (rect) : value=(-8,6)/64x48", { value: { left: -8, top: 6, width: 64, height: 48 } });
  const opaque = "value=unsupported payload type flags=has-payload";
  assertControl(`sps 0x00a40902 (h264-sps): ${opaque}`, { type: "compound", value: undefined, dims: undefined });
  assertControl(`crop (unknown): type=107 ${opaque}`, { type: "rectangle", value: undefined });
  assertControl("odd (unknown): type=9", { type: "unknown" });
  assertControl("kick (button) : value=0", { type: "button", value: undefined });
  assertControl(`nudge (int) : ${RANGE} value=7 flags=write-only`, { max: 9n, value: undefined });
});

test("reads arrays in the spelling of each version", () => {
  const payload = "flags=has-payload";
  assertControl(`grid (u16) : ${RANGE} [3][5] ${payload}`, { type: "u16", dims: [3, 5], elementSize: 2, max: 9n });
  assertControl(`pair (int) : ${RANGE} dims=[2] ${payload}`, { type: "integer", dims: [2], elementSize: 4 });
  assertControl(`wide (int64) : ${RANGE} ${payload}`, { dims: [], elementSize: 8, value: undefined });
  assertControl(`list (u8) : ${RANGE} elems=3 dims=[50] ${payload}, 0x00000800`, {
    dims: [50],
    elementSize: 1,
    flags: ["has-payload", "dynamic-array"],
  });
  assertControl(`one (u32) : ${RANGE} value=6 ${payload}`, { dims: undefined, elementSize: 4, value: 6n });
});

test("drops the zeros of old versions, and keeps a device's own nonsense", () => {
  const zeros = "min=0 max=0 step=0 default=0";
  const absent = { min: undefined, max: undefined, step: undefined, default: undefined };
  assertControl(`rate (int64) : ${zeros} value=96000`, { ...absent, value: 96000n });
  assertControl("rate (int64) : value=96000", { ...absent, value: 96000n });
  assertControl(`blob (u8) : ${zeros} flags=has-payload`, { ...absent, dims: [] });
  assertControl(`dead (int) : ${zeros} value=5`, { min: 0n, max: 0n, step: 0n, value: 5n });
  assertControl("bent (int) : min=7 max=-7 step=0 default=99 value=50", { min: 7n, max: -7n, default: 99n });
});

test("reads flags in each spelling, and warns of an unknown one", () => {
  const line = `level (int) : ${RANGE} value=1 flags=`;
  assertControl(`${line}slider readonly`, { flags: ["read-only", "slider"] });
  assertControl(`${line}inactive, 0x00401000`, { flags: ["inactive", "has-min-max"] });
  assertControl(`${line}inactive\nThanks in advance`, { flags: ["inactive"] });
  assert.equal(warningsOf(`${line}inac`), ["listing-flag:1"]);
});

test("fills in standard IDs by name, and placeholders otherwise", () => {
  const controls = controlsOf(
    "error 5 getting ext_ctrl Exposure (Absolute)",
    "error 5 getting ext_ctrl Focus, Auto",
    `exposure_time_absolute (int) : ${RANGE} value=1`,
    "white_balance_temperature_auto (bool) : default=0 value=0",
    `__proto__ (int) : ${RANGE} value=1`,
    `squatter 0x0fff0002 (int) : ${RANGE} value=1`,
    `a_long_name_that_was_cut_off_he (int) : ${RANGE} value=1`,
    `a_long_name_that_was_cut_off_he (int) : ${RANGE} value=2`,
  );
  assert.equal(
    controls.map(({ id, idAssumed }) => id.toString(16) + (idAssumed ? "?" : "")),
    ["fff0005?", "9a090c", "9a0902", "98090c", "fff0001?", "fff0002", "fff0003?", "fff0004?"],
  );
  const twins = [1, 2].map((digit) => `same 0x0098f00${digit} (int) : ${RANGE} value=1`);
  assert.is(controlsOf(...twins).length, 2);
});

test("assumes menu items only where the listing has none at all", () => {
  assertControl("power_line_frequency (menu) : min=1 max=2 default=1 value=2 (60 Hz (US)) flags=update", {
    items: [
      { index: 1, label: "50 Hz" },
      { index: 2, label: "60 Hz (US)" },
    ],
    itemsAssumed: true,
  });
  const bias = "bias (intmenu): min=0 max=4 default=2 value=1 (-500 0xfffffffffffffe0c)";
  assertControl(bias, { items: [{ index: 1, label: "-500" }], itemsAssumed: true });
  assertControl(`${bias}\n1: -500 (0xfffffffffffffe0c)`, { items: [{ index: 1, label: "-500" }] });
  const bare = "scene_mode (menu) : min=0 max=2 default=0 value=0";
  const other = "lamp (menu) : min=5 max=6 default=0 value=0\n5: \n6: 4:2:2";
  assertControl(`${bare}\n${other}`, { items: [], itemsAssumed: undefined });
  assert.equal(
    controlsOf(other)[0]?.items?.map(({ label }) => label),
    ["", "4:2:2"],
  );
});

test("a line that is not understood is left out, with a warning at its place", () => {
  const good = `contrast (int) : ${RANGE} value=1`;
  const damaged = [
    "level (int) : min=0 max=9 step=1 default=4",
    "level (int) : min=0 max=9 step=1 default=4 value=1,5",
    "level (int) : min=0 max=9 step=1 default=4 value=010",
    `level (int) : ${RANGE} value=9999999999999999999`,
    `level (int) : ${RANGE} value='1'`,
    `level (int) : ${RANGE} value=1 ${good}`,
    `level (float) : ${RANGE} value=1`,
    `black level (int) : ${RANGE} value=1`,
    "level 0x00980900 (in",
    "level (menu) : min=0 max=x\ndefault=0 value=0\n0: Off",
    "0: Off",
  ];
  for (const line of damaged) {
    assert.equal(warningsOf(`${good}\n${line}`), ["listing-line:2"], line);
    assert.equal(read(`${good}\n${line}`).recording, read(good).recording, line);
  }
  assert.is(read(`${good}\n${"x (int) : ?\n".repeat(500)}`).diagnostics.length, 21);
});

test("a remark after a line does no harm", () => {
  const marked = [
    "   <== this one jumps",
    "<-- (was value=3)",
    " # don't touch",
    " // too high",
    " ← here",
    " -- why?",
  ];
  for (const remark of marked) {
    const remarked = CONTROLS.replace(/(?:value=.*|Mode)$/gm, (end) => end + remark);
    assert.equal(controlsOf(remarked), controlsOf(CONTROLS), remark);
    assertControl(`title (str) : min=0 max=31 step=1 value='a # b'${remark}`, { value: "a # b" });
  }
  assertControl(`level (int) : ${RANGE} value=7 this one jumps`, { value: 7n });
});

test("says that a disabled control is left out", () => {
  assert.equal(warningsOf(CONTROLS.replace("flags=slider", "flags=disabled")), ["listing-disabled:4"]);
});

test("of two values for one control the later counts, with a warning", () => {
  const text = CONTROLS + CONTROLS.replace("value=612", "value=615").replace("value=13", "value=14");
  assert.equal(warningsOf(text), ["listing-repeat:17"]);
  assert.is(read(text).recording.controls[0]?.value, 615n);
});

test("refuses what is not one device's controls", () => {
  const listed = (node: string) => `$ v4l2-ctl -d ${node} -L\n${CONTROLS}`;
  const cases: [string, string][] = [
    ["not-a-listing", ""],
    ["not-a-listing", "controls:\n  brightness: 3\n"],
    ["no-controls", HEAD],
    ["no-controls", "level (int) : min="],
    ["metadata-node", METADATA_HEAD],
    ["metadata-node", eachLine(METADATA_HEAD, (line) => `12:00:01 log: ${line}`)],
    ["merge-conflict", `<<<<<<< ours\n${CONTROLS}=======\n>>>>>>> theirs\n`],
    ["several-devices", LISTING + LISTING.replace("00.3-4", "00.3-5")],
    ["several-devices", CONTROLS + CONTROLS.replace("max=930", "max=255")],
    ["several-devices", `${CONTROLS}User Controls\nmute (bool) : default=0 value=0`],
    ["several-devices", listed("0") + listed("/dev/video2")],
  ];
  for (const [code, text] of cases) assert.is(refusalOf(text)[0]?.code, code, text);
  assert.match(refusalOf(METADATA_HEAD)[0]?.detail ?? "", "other node");
  assert.is(controlsOf(listed("2"), listed("/dev/video2")).length, 5);
});

test("keeps to the limits", () => {
  const many = Array.from({ length: LIMITS.controls + 1 }, (_, at) => `c${at} (button) :`);
  assert.is(refusalOf(many.join("\n"))[0]?.code, "too-large");
  assert.is(refusalOf(`huge (u8) : ${RANGE} dims=[99999][99999]`)[0]?.code, "too-large");
  const pixels = `pixels (u8) : ${RANGE} dims=[320][240]`;
  assert.equal(warningsOf(pixels), ["listing-array:1"]);
  assert.is(read(pixels).recording.controls[0]?.type, "unknown");
});

test("a very long line does not make a pattern backtrack", () => {
  // Quadratic work on lines of this length would take minutes.
  const started = performance.now();
  for (const start of ["", "a (int) : value=1", "a (str) : value='", "1:", "Card type"]) {
    for (const unit of [" ", "a", "' ", "a (int) "]) endsWell(`${start}${unit.repeat(200_000 / unit.length)}!`);
  }
  assert.ok(performance.now() - started < 5000);
});

function endsWell(text: string): void {
  let controls: Control[];
  try {
    controls = read(text).recording.controls;
  } catch (thrown) {
    assert.is(diagnosticsOf(thrown)[0]?.severity, "error");
    return;
  }
  assert.ok(controls.length > 0);
  assert.is(new Set(controls.map(({ id }) => id)).size, controls.length);
}

test("any text, and any mutation of a listing, ends in a result or a refusal", () => {
  const scrap = fc.oneof(
    fc.string({ unit: "binary", maxLength: 4 }),
    fc.constantFrom("\n", " ", "-", "0x", "(", "[", "\\", "'", "9".repeat(30), ...LISTING.split(/(?=[ \n])/)),
  );
  const edits = fc.array(fc.tuple(fc.nat(LISTING.length), fc.nat(20), scrap), { maxLength: 8 });
  const mutated = edits.map((list) =>
    list.reduce((text, [at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length), LISTING),
  );
  const texts = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: scrap, maxLength: 60 }), mutated, mutated);
  fc.assert(fc.property(texts, endsWell), { seed: 4212, numRuns: 400 });
});

test.run();
