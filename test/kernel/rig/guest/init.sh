#!/bin/busybox sh
# The initramfs's /init: loads the drivers, builds a root in memory and hands over to systemd or the agent.
# Any failure panics the kernel, which ends QEMU.
set -e
/bin/busybox --install -s /bin
. /etc/rig.conf

for module in /modules/*; do
  case $module in
    *-vivid.ko) insmod "$module" $VIVID_OPTIONS ;;
    *-vimc.ko | *-vim2m.ko) [ -z "$MEDIA" ] || insmod "$module" ;;
    *virtio_net.ko) [ -z "$FORWARDED_PORT" ] || insmod "$module" ;;
    *) insmod "$module" ;;
  esac
done

mkdir /new
mount -t tmpfs -o mode=755 root /new
cd /new
mkdir dev etc proc root run sys var .upper .work
mkdir -m 1777 tmp
for link in bin sbin lib lib64; do ln -s usr/$link $link; done

share() {
  mkdir -p "/new$2"
  mount -t 9p -o "trans=virtio,version=9p2000.L,msize=512000,$3" "$1" "/new$2"
  # Tests may write to /usr; that stays in the guest.
  if [ "$2" = /usr ]; then mount -t overlay -o lowerdir=usr,upperdir=.upper,workdir=.work usr usr; fi
}
. /shares

cp -a /etc/. etc/
# Without this link, a program's first date makes ICU read every zone file, which takes many seconds over 9p.
ln -s /usr/share/zoneinfo/UTC etc/localtime
cp /agent /relay .
ifconfig lo up
if [ -d /overlay ]; then cp -a /overlay/. .; fi
# cp gave the root the overlay folder's mode, which is 700 for a temporary folder.
chmod 755 .

mount -t devtmpfs dev dev
mount -t proc proc proc
mount -t sysfs sys sys
if [ -e before-boot.sh ]; then
  PATH=/usr/sbin:/usr/bin /bin/chroot . /usr/bin/bash -e /before-boot.sh >before-boot.log 2>&1 && touch before-boot.done
fi
exec switch_root /new $INIT
