#!/usr/bin/env bash
# Runs a job on three hosts that are network namespaces, with Open MPI over TCP between them: undisturbed,
# with one host killed, and with one cut off. Each store must equal SOUND_STORE in the end.
# Usage, as root with whorl on the PATH: three_hosts.sh JOB.toml SOUND_STORE
# SLOW starts a command that crawls while the file ./brake exists.
set -euo pipefail

# Open MPI calls this script in place of ssh.
if [[ $1 == --enter ]]; then
  host=$2
  shift 2
  exec ip netns exec "$host" unshare --uts bash -c "hostname $host; $*"
fi

# Everything lives in namespaces of this run's own, and ends with it.
if [[ $1 != --isolated ]]; then
  exec unshare --net --mount --uts --pid --fork --kill-child --mount-proc "$0" --isolated "$@"
fi
job=$2
sound=$3

mount -t tmpfs tmpfs /run
ip link add switch type bridge
ip link set switch up
echo '127.0.0.1 localhost' >/run/hosts
for n in 1 2 3; do
  ip netns add "host$n"
  ip link add "port$n" type veth peer name eth0 netns "host$n"
  ip link set "port$n" master switch up
  ip -n "host$n" address add "10.77.0.$n/24" dev eth0
  ip -n "host$n" link set eth0 up
  ip -n "host$n" link set lo up
  echo "10.77.0.$n host$n" >>/run/hosts
done
mount --bind /run/hosts /etc/hosts

read -ra slow <<<"${SLOW:?}"
render() {
  "$0" --enter host1 timeout 200 mpirun --allow-run-as-root --bind-to none --host host1,host2,host3 \
    --mca plm_rsh_agent "'$0 --enter'" --mca plm_rsh_no_tree_spawn 1 --mca routed direct --mca rtc ^hwloc \
    --mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include eth0 --mca oob_tcp_if_include eth0 \
    -x PATH "${slow[@]}" "$(command -v whorl)" render "$job" --stall-seconds 2 -o "$1" 2>&1 | tee log >&2
}

await_shards() {
  until (($(find "$1/shards" -name '*.h5' 2>/dev/null | wc -l) >= 3)); do sleep 0.05; done
}

kill_host() {
  ip netns pids "$1" | xargs --no-run-if-empty kill -KILL 2>/dev/null || true
}

rm -f brake
render undisturbed.whorl
[[ $(grep -c '^rank . on host[123]: device' log) == 3 ]]
diff -r undisturbed.whorl "$sound"
echo undisturbed

touch brake
render killed.whorl &
await_shards killed.whorl
kill_host host3
if wait $!; then exit 1; fi
rm brake
[[ ! -e killed.whorl/index.h5 ]]
render killed.whorl
grep -q '^kept ' log
diff -r killed.whorl "$sound"
echo killed

# The host still writes to the store, but no message gets through. The others finish its unit.
touch brake
render cut.whorl &
await_shards cut.whorl
ip link set port2 down
rm brake
until grep -q 'ranks do not answer' log; do sleep 0.1; done
grep -q 'issued again' log
[[ -e cut.whorl/index.h5 ]]
# mpirun itself waits for the lost host.
ip link set port2 up
wait $! || true
kill_host host2
render cut.whorl
diff -r cut.whorl "$sound"
echo cut off
