#!/usr/bin/bash
# Serves the host's requests on a virtio port: "TICKET VERB ARGUMENTS" in, "TICKET NUMBER" out.
# It is a shell script because Node.js is slow to start and to fork here.
. /etc/rig.conf
export PATH=$NODE_FOLDER:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin HOME=/root
cd "$REPOSITORY" || exit

# Without job control, a command started with & would ignore SIGINT.
set -m

# Answers the first ticket with the command's process group, and the second with its exit status.
run() {
  set -m
  local command files=$EXCHANGE/$1
  IFS= read -r -d '' command <"$files.sh"
  bash -c "$command" </dev/null >>"$files.out" 2>>"$files.err" 3>&- &
  echo "$1 $!" >&3
  wait -f $!
  echo "$2 $?" >&3
}

[ -z "$FORWARDED_PORT" ] || /relay "$FORWARDED_PORT" || exit

until ports=(/dev/vport*p1) && [ -e "${ports[0]}" ]; do sleep 0.05; done
exec 3<>"${ports[0]}"
echo "0 0" >&3

while read -r ticket verb first second <&3; do
  case $verb in
    run) run "$ticket" "$first" 2>/dev/null & disown ;;
    signal) kill -s "$first" -- "-$second" 2>/dev/null; echo "$ticket $?" >&3 ;;
    # Opened for reading too, so that a pipe whose reader has died cannot block the agent.
    post) echo "$second" 1<>"$first"; echo "$ticket $?" >&3 ;;
  esac
done
