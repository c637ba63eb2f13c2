#!/bin/sh
# Installs what the rig needs on Debian 12. The guest runs the host's /usr, so its tools are installed here too.
set -eu

[ "$(id -u)" -eq 0 ] || exec sudo sh "$0"

# The rig finds the kernel packages through these lists.
apt-get update -qq
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends --no-upgrade \
  busybox-static cpio kmod qemu-system-arm qemu-system-x86 util-linux xz-utils \
  gcc gcc-aarch64-linux-gnu libelf1 make \
  dbus strace systemd udev v4l-utils
