#!/bin/sh
# The Debian 12 packages that the system and kernel tests need.
set -eu

[ "$(id -u)" -eq 0 ] || exec sudo sh "$0"

sh "$(dirname "$0")/../test/kernel/rig/install-packages.sh"
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends --no-upgrade \
  ansible-core git zsh \
  chromium ustreamer \
  debootstrap lintian man-db \
  gcc libc6-dev gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
