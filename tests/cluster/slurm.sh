#!/usr/bin/env bash
# Runs cluster/slurm/ on a real single-node Slurm: a job of two ranks is pre-empted, requeued and continued,
# with and without a GraceTime, and must give the image of an undisturbed run. The node's two "GPUs" are placeholder
# device files, so the ranks draw on the CPU. Run it as root after a build.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

# The daemons get a loopback, a /run and process ids of their own, and end with this script.
if [[ ${1-} != --isolated ]]; then
  "$root/tools/setup.sh" slurm
  exec unshare --net --mount --uts --pid --fork --kill-child --mount-proc "$0" --isolated
fi
export PATH=$root/build/bin:$PATH:/usr/sbin
hostname localhost
ip link set lo up
# Slurm resolves no name on a host whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
mount -t tmpfs -o mode=755 tmpfs /run
mkdir -p /run/slurm/{state,spool,work} /run/munge
cd /run/slurm/work

export SLURM_CONF=/run/slurm/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
StateSaveLocation=/run/slurm/state
SlurmdSpoolDir=/run/slurm/spool
SlurmctldLogFile=/run/slurm/controller.log
SlurmdLogFile=/run/slurm/node.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
AuthInfo=cred_expire=10
SchedulerParameters=sched_interval=2,batch_sched_delay=0
SlurmdParameters=config_overrides
GresTypes=gpu
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 Gres=gpu:2
PartitionName=usual Nodes=localhost Default=YES PriorityTier=1
PartitionName=gentle Nodes=localhost PriorityTier=1 GraceTime=30
PartitionName=urgent Nodes=localhost PriorityTier=2
END
mknod /run/slurm/gpu0 c 1 3
mknod /run/slurm/gpu1 c 1 5
echo 'Name=gpu File=/run/slurm/gpu[0-1]' >/run/slurm/gres.conf
mungekey --create --keyfile=/run/munge/key
munged --force --key-file=/run/munge/key --log-file=/run/munge/log --seed-file=/run/munge/seed
slurmctld
slurmd -N localhost

await() {
  for ((tries = 0; tries < 1200; ++tries)); do
    if "$@"; then return; fi
    sleep 0.1
  done
  echo "gave up waiting for: $*" >&2
  tail -n 30 /run/slurm/*.log ./*.out >&2
  exit 1
}
node_is_idle() { [[ $(sinfo --noheader --partition=usual --format=%t) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

printf '%s\n' 'method = 5' 'size = "12000x9000"' 'tile-px = 251.3' 'compression = "small"' \
  'shard-pixels = 2000000' >job.toml
await node_is_idle
whorl render job.toml --quiet --compression fast -o sound.png
export WHORL_RENDER_OPTIONS='--device cpu'
for partition in usual gentle; do
  read -r number _ < <("$root/cluster/slurm/submit.sh" 2 job.toml $partition.whorl $partition.png --cpus-per-task=1 \
    --partition=$partition)
  await test -e $partition.whorl/shards/0004.h5
  sbatch --quiet --partition=urgent --ntasks=2 --output=/dev/null --wrap 'sleep 1'
  await queue_is_empty
  cat "slurm-$number.out"
  grep -q '^kept ' "slurm-$number.out"
  [[ $(grep -c '^rank [01] on ' "slurm-$number.out") == 4 ]]
  cmp $partition.png sound.png
done

unset WHORL_RENDER_OPTIONS
read -r number _ < <(WHORL_MOST_REQUEUES=0 "$root/cluster/slurm/submit.sh" --cpu 2 job.toml capped.whorl capped.png --cpus-per-task=1)
await test -e capped.whorl/shards/0004.h5
[[ $(scontrol show job "$number") != *gpu* && $(whorl info capped.whorl) == *"running"*"Slurm job $number"* ]]
sbatch --quiet --partition=urgent --ntasks=2 --output=/dev/null --wrap 'sleep 1'
await queue_is_empty
grep -q WHORL_MOST_REQUEUES "slurm-$number.out"
test ! -e capped.png

"$root/cluster/slurm/submit.sh" --stats 2 '--method 5 --iterations 9 --json' stats.json --cpus-per-task=1
await queue_is_empty
whorl stats --method 5 --iterations 9 --json | cmp - stats.json

# Slurm's default is no PMI at all.
if srun --quiet --ntasks=2 --mpi=none whorl render -o lone.png 2>lone.txt; then exit 1; fi
grep -q 'MPI joins only 1' lone.txt
srun --quiet --ntasks=2 --mpi=pmix bash -ec \
  'whorl --version; whorl verify usual.whorl; whorl info usual.png; whorl verify --alone usual.whorl' >/dev/null
echo "Slurm: pre-empted, requeued, continued and stitched"
