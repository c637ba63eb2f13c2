#!/bin/busybox sh
# Passes each connection that QEMU forwards on to a port of the guest's loopback, where a server thinks it local.
set -e
for path in /sys/class/net/e*; do busybox ifconfig "${path##*/}" 10.0.2.15 up; done
# The dot tells machine/forward.ts that there is room for the next connection.
busybox nc -ll -p 7 -e busybox sh -c "printf .; exec busybox nc 127.0.0.1 $1" &
