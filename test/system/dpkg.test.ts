// The package's life under real apt and dpkg, in a Debian 12 with Debian's Node.js. Each test builds on the last.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { installReleased } from "../service/released.ts";
import { folderWith, put } from "../service/support.ts";
import { makePackages } from "../support/deb.ts";
import { DebianRoot } from "./debian-root.ts";
import { playbookWith } from "./playbook.ts";

const PROFILE = "/etc/camstate/desk.yaml";
const EXAMPLES = "/usr/share/doc/camstate/profiles";
const TRACES = "find /etc /usr /var -iname '*camstate*' -prune | sort";

const debian = new DebianRoot();
const architecture = debian.output("dpkg --print-architecture").trim();
const release = join(debian.folder, "root");
for (const version of ["1.0.0", "1.0.1"]) makePackages(release, architecture, "--version", version);

const aptInstall = (version) => debian.output(`apt-get install --yes /root/camstate_${version}_${architecture}.deb`);
const service = (words) => JSON.parse(debian.output(`camstate service ${words} --json --root /`));
const profileText = () => readFileSync(debian.folder + PROFILE, "utf8");
let captured;

test("apt installs it, and capture needs no other set-up", () => {
  aptInstall("1.0.0");
  debian.output(`camstate capture -d ${EXAMPLES}/recorded/webcam.json -o ${PROFILE}`);
  captured = profileText();
  const { installed, profiles } = service("status");
  assert.equal([installed.packaged, profiles.map(({ file }) => file)], [true, [PROFILE]]);
});

test("koffi loads under Debian's Node.js", () => {
  assert.equal(JSON.parse(debian.output("camstate devices --json")).devices, []);
});

test("bash completes a command", () => {
  const script = `. /usr/share/bash-completion/completions/camstate
    COMP_WORDS=(camstate capt) COMP_CWORD=1 COMP_LINE="camstate capt" COMP_POINT=13
    $(complete -p camstate | sed 's/.*-F \\([^ ]*\\).*/\\1/')
    echo "$COMPREPLY"`;
  put(join(debian.folder, "root/complete"), script);
  assert.is(debian.output("bash /root/complete"), "capture\n");
});

test("an upgrade keeps the profile and the choice of the watcher", () => {
  service("install --watch");
  assert.match(aptInstall("1.0.1"), "over (1.0.0)");
  assert.equal([profileText(), service("status").installed.mode], [captured, "watch"]);
  assert.is(debian.output("dpkg --verify camstate"), "");
});

test("an upgrade does not turn on what uninstall turned off", () => {
  service("uninstall");
  debian.output(`dpkg --install /root/camstate_1.0.1_${architecture}.deb`);
  assert.is(service("status").installed, undefined);
  service("install --watch");
});

test("remove keeps the profile and the journal, and leaves nothing under /usr", () => {
  put(join(debian.folder, "var/lib/camstate/camera.json"), "{}");
  assert.not.match(debian.output("apt-get remove --yes camstate"), "warning");
  assert.is(debian.output("find /usr -iname '*camstate*'"), "");
  assert.equal([profileText(), existsSync(join(debian.folder, "var/lib/camstate/camera.json"))], [captured, true]);
});

test("purge leaves the profile and nothing else", () => {
  debian.output("apt-get purge --yes camstate");
  assert.equal([debian.output(TRACES), profileText()], ["/etc/camstate\n", captured]);
});

test("purge keeps a link in the place of the folder, and removes a folder that is empty", () => {
  debian.output("mv /etc/camstate /srv/cameras; ln -s /srv/cameras /etc/camstate");
  aptInstall("1.0.0");
  debian.output("dpkg --purge camstate");
  assert.is(debian.output(`cat ${PROFILE}; rm /etc/camstate`), captured);
  aptInstall("1.0.0");
  debian.output("camstate service uninstall --root /; dpkg --purge camstate");
  assert.is(debian.output(TRACES), "");
});

test("the Ansible role installs the package for the host's architecture, once", () => {
  const { changesOf } = playbookWith(
    {
      camstate_package: join(release, "camstate_1.0.0_ARCH.deb"),
      camstate_profiles: folderWith({ "desk.yaml": captured }),
      camstate_root: debian.folder,
      camstate_watch: true,
    },
    folderWith(),
  );
  assert.ok(changesOf(["--check"]) > 0);
  assert.is(debian.output(TRACES), "");
  assert.ok(changesOf() > 0);
  const { packaged, mode } = service("status").installed;
  assert.equal([packaged, mode, profileText(), changesOf()], [true, "watch", captured, 0]);

  // As if another build of the same version were installed.
  writeFileSync(join(debian.folder, "var/lib/dpkg/info/camstate.md5sums"), "");
  debian.output("rm /usr/lib/camstate/package.json");
  assert.ok(changesOf() > 0);
  debian.output("test -e /usr/lib/camstate/package.json; dpkg --purge camstate");
});

test("an earlier install from npm is named, and outlasts a purge", () => {
  installReleased(debian.folder, "watch");
  put(join(debian.folder, "var/lib/camstate/camera.json"), "{}");
  const before = debian.output(`${TRACES}; ls /var/lib/camstate`);
  assert.match(aptInstall("1.0.0"), "sudo /usr/bin/camstate service install --watch");
  debian.output("dpkg --purge camstate");
  assert.is(debian.output(`${TRACES}; ls /var/lib/camstate`), before);
});

test("an ARMv6 board is told why it cannot have the package", () => {
  debian.output("printf '#!/bin/sh\\necho armv6l' >/usr/local/bin/uname; chmod +x /usr/local/bin/uname");
  const { status, output } = debian.sh(`dpkg --install /root/camstate_1.0.0_${architecture}.deb`);
  assert.equal([status, existsSync(join(debian.folder, "usr/lib/camstate"))], [1, false]);
  assert.match(output, "needs an ARMv7");
});

test.run();
