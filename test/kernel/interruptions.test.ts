// What reaches the built command from outside while it runs: signals, terminals, rivals and late cameras.
import * as assert from "uvu/assert";
import { AS_USER, assertEnds, assertHolds, holds, MANUAL, productSuite, untilHolds } from "./product.ts";
import { cameras } from "./rig/index.ts";

const { lab, test, product } = await productSuite("interruptions");
const manual = await product.profile(MANUAL.controls);
await lab.output("mkdir -p /dev/pts && mount -t devpts devpts /dev/pts");

/** The first stage has three writes, so the fifth is among the values. */
const MID_APPLY = 5;

async function signalled(camera, write, signal, argv = ["apply", manual]) {
  camera.setFaults({});
  const sent = camera.duringWrite(write, async () => (await job).signal(signal));
  const job = product.start(argv);
  await sent;
  return (await job).wait();
}

const waiting = (job, pattern) => job.line(pattern, { stream: "stderr" });

for (const [signal, write] of [
  ["SIGINT", 1],
  ["SIGTERM", MID_APPLY],
  ["SIGHUP", 7],
]) {
  test(`${signal} during write ${write} rolls back`, async () => {
    const camera = await product.only();
    const before = camera.values;
    assertEnds(await signalled(camera, write, signal), 4, new RegExp(signal));
    assert.equal(camera.values, before);
    assert.not.match((await product.run("plan", manual)).stderr, /interrupted/);
  });
}

test("a second signal does not cut the rollback short", async () => {
  const camera = await product.only();
  const before = camera.values;
  const signals = [MID_APPLY, 9].map((write) => camera.duringWrite(write, async () => (await job).signal("SIGINT")));
  const job = product.start(["apply", manual]);
  await Promise.all(signals);
  assertEnds(await (await job).wait(), 4);
  assert.equal(camera.values, before);
});

test("after SIGKILL, plan says so and undo restores", async () => {
  const camera = await product.only();
  const before = camera.values;
  assertEnds(await signalled(camera, MID_APPLY, "SIGKILL"), 137);
  assert.not.equal(camera.values, before);
  assertEnds(await product.run("plan", manual), 0, /interrupted/, /camstate undo/);
  assertEnds(await product.run("undo"), 0);
  assert.equal(camera.values, before);
  assert.not.match((await product.run("plan", manual)).stderr, /interrupted/);
});

test("an apply after SIGKILL keeps the way back to the state before both", async () => {
  const camera = await product.only();
  const before = camera.values;
  assertEnds(await signalled(camera, 2, "SIGKILL"), 137);
  assertEnds(await product.run("apply", manual), 0, /interrupted/);
  assertHolds(camera, MANUAL.firmware);
  assertEnds(await product.run("undo", "-d", camera.node), 0);
  assert.equal(camera.values, before);
});

test("a closed output pipe cuts short neither an apply nor its rollback", async () => {
  const camera = await product.only(cameras.ptz);
  const before = camera.values;
  // The wait for the motor prints a line in mid-transaction.
  const profile = await product.profile({ brightness: 9, pan_absolute: 3600 }, { usb: cameras.ptz.usb_id });
  await lab.output("mkfifo /tmp/unread");
  const applyUnread = () => lab.sh(`exec 5<>/tmp/unread 4>/tmp/unread 5<&-; camstate apply ${profile} >&4 2>&4`);
  camera.setFaults({ refuse_write: 2 });
  assertEnds(await applyUnread(), 4);
  assert.equal(camera.values, before);
  camera.setFaults(cameras.ptz.faults);
  assertEnds(await applyUnread(), 0);
  assertHolds(camera, { brightness: 9, pantilt: [3600, 0] });
});

/** A pseudo-terminal. Killing the process on its far side hangs it up. */
async function terminal() {
  const keys = `/tmp/keys-${Date.now()}`;
  const screen = await lab.start(`mkfifo ${keys}; exec script -qfc 'tty; exec sleep 600' /dev/null <>${keys}`);
  const path = (await screen.line(/^\/dev\/pts/)).trim();
  return { screen, path, pressEnter: () => lab.output(`echo >${keys}`) };
}

/** Starts an apply that asks on a terminal, and waits for the question. */
async function asked(seconds, { controlling = true } = {}) {
  const camera = await product.only();
  const before = camera.values;
  const tty = await terminal();
  const session = controlling ? "setsid --wait --ctty" : "";
  const job = await lab.start(
    `exec ${session} camstate apply ${manual} --confirm-within ${seconds} <>${tty.path} >&0 2>&0`,
  );
  await tty.screen.line(/Enter/);
  return { ...tty, camera, before, job };
}

test("--confirm-within keeps the change on Enter", async () => {
  const { camera, job, pressEnter } = await asked(600);
  assertHolds(camera, MANUAL.firmware);
  await pressEnter();
  assertEnds(await job.wait(), 0);
  assertHolds(camera, MANUAL.firmware);
});

test("--confirm-within restores when the time is up", async () => {
  const { camera, before, job, screen } = await asked(1);
  assertEnds(await job.wait(), 4);
  await screen.line(/not confirmed/);
  assert.equal(camera.values, before);
});

// Only a controlling terminal sends SIGHUP. Another just ends the input.
for (const controlling of [true, false]) {
  test(`--confirm-within restores when ${controlling ? "its controlling" : "another"} terminal hangs up`, async () => {
    const { camera, before, job, screen } = await asked(600, { controlling });
    assertHolds(camera, MANUAL.firmware);
    await screen.signal("SIGKILL");
    assertEnds(await job.wait(), 4);
    assert.equal(camera.values, before);
  });
}

test("--confirm-within with no terminal is refused before any write", async () => {
  const camera = await product.only();
  assertEnds(await lab.sh(`echo | camstate apply ${manual} --confirm-within 5`), 1, /terminal/);
  assert.equal(camera.writes, []);
});

async function lockHolder(camera) {
  const holder = await lab.start(`exec 4<${camera.node}; flock 4; echo held; exec sleep 600`);
  await holder.line(/held/);
  return holder;
}

test("rivals wait for the lock, say so, and take turns", async () => {
  const camera = await product.only();
  const holder = await lockHolder(camera);
  const profiles = await Promise.all([1, 2].map((n) => product.profile({ brightness: n, contrast: n, gain: n })));
  const rivals = await Promise.all(profiles.map((profile) => product.start(["apply", profile])));
  for (const rival of rivals) await waiting(rival, /Waiting.*lock/);
  assert.equal(camera.writes, []);
  camera.setFaults({ write_delay_ms: 100 });
  await holder.signal("SIGKILL");
  for (const rival of rivals) assertEnds(await rival.wait(), 0, /3 changed/);
  assert.match(camera.writes.map(([, value]) => value).join(""), /^(111222|222111)$/);
});

test("the wait for a lock ends on a signal, and by itself", async () => {
  const camera = await product.only();
  const holder = await lockHolder(camera);
  const [patient, stopped] = await Promise.all([product.start(["apply", manual]), product.start(["apply", manual])]);
  await waiting(stopped, /Waiting.*lock/);
  await stopped.signal("SIGINT");
  assertEnds(await stopped.wait(), 4);
  assertEnds(await patient.wait(), 1, /locked/);
  assert.equal(camera.writes, []);
  await holder.signal("SIGKILL");
});

async function startWaiting(prefix) {
  await lab.unplugAll();
  const job = await product.start(["apply", manual, "--wait", "600"], prefix);
  await waiting(job, /Waiting/);
  return job;
}

test("--wait lets another camera pass, and applies to its own when that arrives", async () => {
  const job = await startWaiting();
  const stranger = await lab.plug(2, cameras.ptz);
  const camera = await lab.plug(1, cameras.webcam);
  assertEnds(await job.wait(), 0);
  assertHolds(camera, MANUAL.firmware);
  assert.equal(stranger.writes, []);
});

test("--wait covers a node whose permissions come late", async () => {
  const early = await startWaiting(AS_USER);
  const camera = await lab.plug(1, cameras.webcam);
  const late = await product.start(["apply", manual, "--wait", "600"], AS_USER);
  await waiting(late, /Waiting/);
  assert.equal(camera.writes, []);
  await lab.output(`chgrp video ${camera.node}; chmod 660 ${camera.node}`);
  for (const job of [early, late]) assertEnds(await job.wait(), 0);
  assertHolds(camera, MANUAL.firmware);
});

test("--wait ends on a signal", async () => {
  const job = await startWaiting();
  await job.signal("SIGTERM");
  assertEnds(await job.wait(), 4, /SIGTERM/);
});

test("an absent camera is status 3, also after --wait, and 0 with --if-present", async () => {
  await lab.unplugAll();
  assertEnds(await product.run("apply", manual), 3);
  assertEnds(await lab.sh(`camstate apply ${manual} --wait 1`), 3, /Waiting/);
  assertEnds(await product.run("apply", manual, "--if-present"), 0);
  assertEnds(await product.run("apply", manual, "--if-present", "--wait", "1"), 0);
});

test("--wait waits for the first device of a file whose entries are all optional", async () => {
  await lab.unplugAll();
  const devices = [cameras.webcam.serial, "ABSENT"].map((serial) => ({
    optional: true,
    match: { serial },
    controls: { gain: 9 },
  }));
  const job = await product.start(["apply", await product.file({ devices }), "--wait", "100"]);
  await waiting(job, /Waiting/);
  const camera = await lab.plug(1, cameras.webcam);
  assertEnds(await job.wait(), 0, /ABSENT.*skipped/);
  assert.is(camera.values.gain, 9);
});

test("four hung cameras do not starve a fifth", async () => {
  await lab.unplugAll();
  const plugged = await Promise.all(
    [1, 2, 3, 4, 5].map((port) => lab.plug(port, { ...cameras.webcam, serial: `S${port}` })),
  );
  const [hung, fifth] = [plugged.slice(0, 4), plugged[4]];
  for (const { port } of plugged) await product.profile({ gain: 9 }, { serial: `S${port}` }, `/tmp/five/${port}.yaml`);

  // The fifth stays locked until the others are each stuck in a write, and they stay stuck until it has its value.
  const holder = await lockHolder(fifth);
  let stuck = 0;
  const held = hung.map((camera) =>
    camera.duringWrite(1, async () => {
      if (++stuck === hung.length) await holder.signal("SIGKILL");
      await untilHolds(await job, fifth, { gain: 9 });
    }),
  );
  const job = product.start(["apply", "/tmp/five"]);
  await Promise.all(held);
  // A starved fifth gets its turn only when the driver gives up on one of the others, which fails that apply.
  assertEnds(await (await job).wait(), 0);
  assert.ok(plugged.every((camera) => holds(camera, { gain: 9 }) && camera.writes.length === 1));
});

test.run();
