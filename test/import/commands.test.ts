import { test } from "uvu";
import * as assert from "uvu/assert";
import { CRONTAB, RULES, SCRIPT, UNIT } from "./samples.ts";
import { imported, lines, refusal } from "./support.ts";

const SET = "v4l2-ctl -d /dev/cam -c";

test("a script may mix both tools", async () => {
  const { controls, matches, reports } = await imported(SCRIPT);
  assert.equal(matches, [{ path: "/dev/v4l/by-id/usb-Acme_Desk_Cam_A1-video-index0" }]);
  assert.equal(controls, [
    ["brightness: 90", "auto_exposure: 3", "# exposure_time_absolute: 200", "focus_automatic_continuous: false"],
  ]);
  assert.equal(reports, ["5 automatic", "6 conditional"]);
});

for (const script of [
  "v4l2-ctl -d2 -cgain=8",
  "v4l2-ctl --device 2 --set-ctrl gain=0x8",
  "v4l2-ctl -lc gain=8 --dev=/dev/video2",
  "v4l2-ctl -d 0 -d 2 -C hue --set-ct=gain=8,",
  "v4l2-ctl -d 2 -c ga\\\nin='8'",
  'v4l2-ctl -d 2 -c "gain=8">/dev/null 2>&1 &',
  "sleep 3 && nice -n 5 v4l2-ctl -d 2 -c gain=8 | logger",
  "$ sudo -u pi env A=1 /usr/local/bin/v4l2-ctl -d 2 -c gain=8",
  "echo it\\'s '#'; v4l2-ctl -d 2 -c gain=8 # v4l2-ctl -c gain=9",
  'N=2; TOOL="v4l2-ctl -d /dev/video$N"; $TOOL -c gain=8',
  'TOOL=$(which v4l2-ctl)\nC=gain\nC+="=8"\n"$TOOL" -d 2 -c "${C:-none}"',
  "export G=8; D=2 bash -lc 'v4l2-ctl -d $D -c gain=$G'",
  `sh -c "su -c 'v4l2-ctl -d 2 -c gain=8' pi"`,
  'out="$(v4l2-ctl -d 2 -c "gain=8" 2>&1)"',
  "cat <<-END\n\tdon't\n\tEND\n{ v4l2-ctl -d 2 -c gain=8; }",
  "(( n = 1 << 2 )); a=(1 ')'); eval v4l2-ctl -d 2 -c gain=8",
  "case $1 in a|b) exit;; (c) ;; esac; v4l2-ctl -d 2 -c gain=8",
  'run() { "$@"; }; run $SUDO ${DRY:+echo} v4l2-ctl -d 2 $EXTRA -c "${LIST}gain=8"',
  "set -- -d 2 -g8; while getopts :d:g: o; do case $o in d) D=$OPTARG;; g) G=$OPTARG;; esac; done; v4l2-ctl -d $D -c gain=$G",
  'f() { local -n all=$1; v4l2-ctl -d 2 -c "$(IFS=,; echo "${all[*]}")"; }; mapfile -t l <<< gain=8; f l',
  "sudo bash <<END\nv4l2-ctl -d 2 -c gain=8\nEND",
  'L="${L:+$L,}gain=8"; v4l2-ctl -d 2 --set-ctrl=$L',
  "pi@octopi:~ $ v4l2-ctl -d 2 -c gain=8",
  "[Desktop Entry]\nExec=v4l2-ctl -d 2 -c gain=8",
  "[Service]\nEnvironment=G=8\nExecStart=/bin/sh -c 'for d in 2; do v4l2-ctl -d $d -c gain=${G}; done'",
  "uvcdynctrl -d video2 -s Gain 8",
  "uvcdynctrl 8 --set=Gain --device /dev/video2",
]) {
  test(`reads ${JSON.stringify(script)}`, async () => {
    const { controls, matches, diagnostics } = await imported(script);
    assert.equal([controls, matches], [[["gain: 8"]], [{ path: "/dev/video2" }]]);
    assert.equal(
      diagnostics.map(({ code }) => code),
      ["unstable-path"],
    );
  });
}

test("numbers follow C, and what is no number is left out", async () => {
  const { controls, reports } = await imported(
    lines(
      `${SET} gain=010,hue=-0x10,gamma=007`,
      `${SET} contrast=08,sharpness=1.5,focus_auto=true`,
      `${SET} 'caption="a,b"'`,
    ),
  );
  assert.equal(controls, [["gain: 8", "hue: -16", "gamma: 7", 'caption: "a,b"']]);
  assert.equal(reports, ["1 octal", "2 left-out", "2 left-out", "2 left-out"]);
});

test("uvcdynctrl takes negative values and switches", async () => {
  const { controls, format } = await imported(
    lines("uvcdynctrl -s 'Pan (Absolute)' -- -3600", "uvcdynctrl -s 'Focus, Auto' off", "uvcdynctrl -s 'LED1 Mode' 2"),
  );
  assert.equal(
    [format, controls],
    ["uvcdynctrl", [["pan_absolute: -3600", "focus_automatic_continuous: false", "led1_mode: 2"]]],
  );
});

test("with no device, the match is the tool's default, and that is said", async () => {
  const { matches, diagnostics } = await imported(lines("v4l2-ctl -c gain=1", "v4l2-ctl -d 0 -c hue=1"));
  assert.equal(matches, [{ path: "/dev/video0" }]);
  assert.match(diagnostics[0]?.summary ?? "", "no device is named");
});

for (const script of [
  `${SET} hue=$1`,
  `${SET} hue=$NOWHERE`,
  `${SET} hue=\${1}00`,
  `${SET} hue=\${1:?usage}`,
  `H=$1; ${SET} hue=$((H * 2))`,
  `${SET} hue=1$(cat level)`,
  `${SET} hue=\`cat level\``,
  `${SET} hue=$((RANDOM + 1))`,
  `v4l2-ctl -d /dev/cam $(cat options)`,
  `H=1; read H; ${SET} hue=$H`,
  `H=1; if night; then H=2; fi; ${SET} hue=$H`,
  `H=1; [ -e x ] && H=2; ${SET} hue=$H`,
  `H=1; while night; do H=$((H + 1)); done; ${SET} hue=$H`,
  `H=1; for n in 1 2; do night && break; H=2; done; ${SET} hue=$H`,
  `H=1; f() { night && return; H=2; }; f; ${SET} hue=$H`,
  `H=(1 2); H[$(date +%u)]=3; ${SET} hue=\${H[0]}`,
  `${SET} hue=$(if night; then echo 1; else echo 2; fi)`,
  `${SET} hue=$(echo 1 | tr 1 2)`,
  `${SET} hue=$(<level)`,
  `${SET} hue=$((1 / 0))`,
  `H=1; sh -c '${SET} hue=$H'`,
]) {
  test(`never guesses in ${script}`, async () => {
    const { controls, reports } = await imported(lines(`${SET} gain=1`, script));
    assert.equal([controls, reports], [[["gain: 1"]], ["2 unknown-value"]]);
  });
}

for (const script of [
  `if night; then ${SET} hue=1; ${SET} hue=1; fi`,
  `for n in $(cat list); do ${SET} hue=1; done`,
  `while pgrep obs; do ${SET} hue=1; done`,
  `case $(date +%p) in AM) ${SET} hue=1 ;; esac`,
  `if v4l2-ctl -C hue; then ${SET} hue=1; fi`,
  `[ -e /dev/cam ] && { ${SET} hue=1; }`,
  `night || ${SET} hue=1`,
]) {
  test(`warns once, and not afterwards, in ${script}`, async () => {
    const { controls, reports } = await imported(lines(script, `${SET} gain=1`));
    assert.equal([controls, reports], [[["hue: 1", "gain: 1"]], ["1 conditional"]]);
  });
}

test("the last value wins, under either name", async () => {
  const { controls, reports } = await imported(
    lines(`${SET} exposure_auto=3,gain=1`, `${SET} auto_exposure=1,gain=1,exposure_absolute=50`),
  );
  assert.equal(controls, [["auto_exposure: 1", "gain: 1", "exposure_time_absolute: 50"]]);
  assert.equal(reports, ["1 set-twice"]);
});

test("everything left out is reported with its line", async () => {
  const { controls, reports } = await imported(
    lines(
      `#!/bin/sh\n${SET} gain=1, hue=2`,
      "v4l2-ctl --set-fmt-video field=none --set-input 1",
      `ssh shed ${SET} hue=3`,
      `${SET} table=1 --subset table,0,1`,
      "uvcdynctrl -L saved.gpfl",
      "cat > /tmp/later <<EOF",
      `${SET} hue=4`,
      "EOF",
      "echo it's",
      `${SET} hue=5`,
    ),
  );
  assert.equal(controls, [["gain: 1"]]);
  assert.equal(reports, [
    "2 left-out",
    "3 not-a-control",
    "3 not-a-control",
    "4 left-out",
    "5 left-out",
    "6 other-file",
    "8 left-out",
    "10 syntax",
    "11 left-out",
  ]);
});

test("a diagnostic points at the setting, through a continuation and an inner shell", async () => {
  const { diagnostics } = await imported(lines(`sh -c "${SET} gain=1,\\`, 'gamma=2,hue=x"'));
  const { line, column, length } = diagnostics[0]?.source ?? {};
  assert.equal([line, column, length], [2, 9, 5]);
});

test("an unknown device is not invented, and does not block a known one", async () => {
  assert.equal((await imported('v4l2-ctl -d "$1" -c gain=1; v4l2-ctl -d $1 -c hue=1')).matches, [{}]);
  const { matches, draft } = await imported(
    lines(`${SET} gain=1`, "v4l2-ctl -d $LEFT -c gain=2", "v4l2-ctl -d $RIGHT -c gain=3"),
  );
  assert.equal(
    matches.map(({ path }) => path),
    ["/dev/cam", "/replace/with/the/camera", "/replace/with/the/camera"],
  );
  assert.ok(draft.entries.every(({ optional }) => optional));
});

for (const [device, match] of [
  ["$(readlink -f /dev/desk)", { path: "/dev/desk" }],
  ["`realpath $(ls /dev/v4l/by-id/*Desk* | head -n 1)`", { path: "/dev/v4l/by-id/*Desk*" }],
  ["/dev/$(basename $(readlink -f /dev/v4l/by-id/desk))", {}],
  ["$(readlink /dev/desk)", {}],
  ["/dev/video$1", {}],
] as const) {
  test(`the match for ${device}`, async () => {
    assert.equal((await imported(`CAM=${device}; v4l2-ctl -d $CAM -c gain=1`)).matches, [match]);
  });
}

test("notes go on after a line that is no shell, and a script does not", async () => {
  const notes = lines(`${SET} gain=1`, "at night (with the lamp):", `${SET} hue=2`);
  assert.equal((await imported(notes)).controls, [["gain: 1", "hue: 2"]]);
  const { controls, reports } = await imported(`#!/bin/sh\n${notes}`);
  assert.equal([controls, reports], [[["gain: 1"]], ["3 syntax", "4 left-out"]]);
});

test("an action in a loop, and a sweep, are each reported once", async () => {
  const { controls, reports } = await imported(
    lines(`for n in 1 2 3; do ${SET} pan_relative=5; done`, `for n in $(seq 200); do ${SET} hue=$n; done`),
  );
  assert.equal(
    [controls, reports],
    [[["pan_relative: { value: 5, trigger: true }", "hue: 200"]], ["1 set-twice", "2 set-twice"]],
  );
});

test("a USB product name starts the card name", async () => {
  const rule = (name: string): string => `ATTRS{product}=="${name}", RUN+="/bin/v4l2-ctl -d $devnode -c gain=1"`;
  const { matches, reports } = await imported(lines(rule("Desk Cam"), rule("Acme Conference Room Camera Mark Two")));
  assert.equal([matches, reports], [[{ card: "Desk Cam*" }, { card: "Acme Conference Room Camera Mar*" }], []]);
});

test("udev rules give their identity", async () => {
  const { controls, matches, reports } = await imported(RULES);
  assert.equal(matches, [{ usb: "1209:00a1", serial: "0012" }, { port: "1-2.3" }]);
  assert.equal([controls, reports], [[["gain: 4"], ["contrast: 5"]], []]);
});

test("udev alternatives, guards, links and removal", async () => {
  const { matches, controls, reports } = await imported(
    lines(
      'ATTRS{idVendor}!="1209", GOTO="end"',
      'ATTRS{idProduct}=="0001|0002", SYMLINK+="desk", RUN+="/bin/v4l2-ctl -d /dev/desk -c gain=1"',
      'ACTION=="remove", RUN+="/bin/v4l2-ctl -d %N -c gain=0"',
      'LABEL="end"',
      'ATTRS{serial}=="B7", ATTRS{manufacturer}=="Eye", RUN+="/bin/v4l2-ctl -c gain=2"',
      'KERNEL=="video2", RUN+="/bin/v4l2-ctl -d /dev/video3 -c gain=3"',
    ),
  );
  assert.equal(matches, [{ usb: "1209:0001" }, { usb: "1209:0002" }, { serial: "B7" }, { path: "/dev/video3" }]);
  assert.equal(controls.flat(), ["gain: 1", "gain: 1", "gain: 2", "gain: 3"]);
  assert.equal(reports, ["3 left-out", "5 match-left-out", "5 rule-device", "6 unstable-path"]);
});

test("udev rules for cameras that no match can name stay apart", async () => {
  const rule = (name: string): string => `ATTRS{manufacturer}=="${name}", RUN+="/bin/v4l2-ctl -d $devnode -c gain=1"`;
  assert.is((await imported(lines(rule("Eye"), rule("Owl")))).matches.length, 2);
});

test("a unit's commands are read in the order that they run, with its environment", async () => {
  const { controls, matches, reports } = await imported(UNIT);
  assert.equal([controls, matches], [[["gain: 2", "hue: 3"]], [{ path: "/dev/door" }]]);
  assert.equal(reports, ["8 left-out", "9 set-twice"]);
});

test("a crontab, with or without a user", async () => {
  const { controls, matches, reports } = await imported(CRONTAB);
  assert.equal([controls, matches], [[["gain: 1", "contrast: 2"]], [{ path: "/dev/door" }]]);
  assert.equal(reports, ["3 conditional"]);
});

test("expansion, nesting and steps are bounded", () => {
  assert.is(refusal(`f() { f; }; f; ${SET} gain=1`)[0]?.code, "too-large");
  assert.is(refusal(`for a in {1..4000}; do l+=(1); m[a]=1; done; ${SET} gain=1`)[0]?.code, "too-large");
  assert.is(refusal(`${SET} gain={1..9999999}`)[0]?.code, "too-large");
  assert.is(refusal(`A=xxxxxxxx\n${"A=$A$A\n".repeat(60)}${SET} gain=1`)[0]?.code, "too-large");
  assert.is(refusal(`export A='sh -c "$A"'; sh -c "$A"; ${SET} gain=1`)[0]?.code, "too-large");
  assert.is(refusal(`${"echo $(".repeat(99)}${SET} gain=1${")".repeat(99)}`)[0]?.code, "too-large");
});

test.run();
