#!/bin/sh
# The oldest and the newest Node.js that camstate is tried on, each in a folder of its own, beside the machine's node.
set -eu

[ "$(id -u)" -eq 0 ] || exec sudo env PATH="$PATH" sh "$0"
NODES=/opt/camstate-nodes

# Debian's packages conflict with every other Node.js package, so they are unpacked, not installed.
install_debians() (
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends --no-upgrade \
    libbrotli1 libc-ares2 libicu72 libnghttp2-14 libssl3 libuv1 patchelf
  work=$(mktemp -d)
  cd "$work"
  version=$(apt-cache madison libnode108 | awk '{ print $3; exit }')
  apt-get download -qq -o APT::Sandbox::User=root \
    "nodejs=$version" "libnode108=$version" node-acorn node-cjs-module-lexer node-undici
  for package in *.deb; do dpkg-deb -x "$package" root; done
  # It reads these from a fixed place as it starts.
  mkdir -p /usr/share/nodejs "$NODES/oldest/bin" "$NODES/oldest/lib"
  for module in acorn acorn-walk cjs-module-lexer undici; do
    [ -e "/usr/share/nodejs/$module" ] || cp -r "root/usr/share/nodejs/$module" /usr/share/nodejs
  done
  cp root/usr/lib/*/libnode.so.108 "$NODES/oldest/lib"
  patchelf --set-rpath '$ORIGIN/../lib' root/usr/bin/node
  # The release of npm that Debian has, without its 300 packages.
  npm install --global --prefix "$NODES/oldest" --no-audit --no-fund npm@9.2.0
  cp root/usr/bin/node "$NODES/oldest/bin"
  rm -r "$work"
)

[ -x "$NODES/oldest/bin/node" ] || install_debians
[ -x "$NODES/newest/bin/node" ] || micromamba create --quiet --yes --prefix "$NODES/newest" --channel conda-forge nodejs
