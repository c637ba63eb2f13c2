import { test } from "uvu";
import * as assert from "uvu/assert";
import { newestImage } from "./kernel/rig/debian/kernel.ts";

const PACKAGES = `linux-image-6.12-amd64 linux-headers-6.12-amd64
  linux-image-6.12.121+deb12-amd64
  linux-headers-6.12.99+deb12-amd64 linux-image-6.12.99+deb12-amd64
  linux-headers-6.12.122+deb12-amd64 linux-image-6.12.122+deb12-amd64-unsigned
  linux-headers-6.12.123+deb12-rt-amd64 linux-image-6.12.123+deb12-rt-amd64
  linux-headers-6.12.124+deb12-amd64
  linux-headers-6.1.0-59-amd64 linux-image-6.1.0-59-amd64 linux-image-6.1.0-59-amd64-unsigned`.split(/\s+/);

test("the kernel to boot is the newest with an image and headers, signed or not", () => {
  assert.equal(newestImage(PACKAGES, "6.12", "amd64"), {
    release: "6.12.122+deb12-amd64",
    name: "linux-image-6.12.122+deb12-amd64-unsigned",
  });
  assert.is(newestImage(PACKAGES, "6.1", "amd64").name, "linux-image-6.1.0-59-amd64");
  assert.throws(() => newestImage(PACKAGES, "6.12", "arm64"), /no Linux 6.12 for arm64/);
});

test.run();
