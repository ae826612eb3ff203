#!/bin/sh
# Runs a command beside a one-node Slurm cluster of its own: scripts/with-slurm.sh sinfo
# Both live in new network and process namespaces, so they reach no other cluster, and no daemon outlives the command.
# The partitions are "short", the default, and "long". CLUSTER_SETTINGS holds more lines for slurm.conf.
set -eu
PATH=$PATH:/usr/sbin:/sbin

fail() {
  printf '%s\n' "$@" >&2
  exit 2
}

if [ "${1:-}" != --inside ]; then
  [ $# -gt 0 ] || fail "usage: $0 COMMAND..."
  for tool in slurmctld slurmd sbatch munged ip unshare setpriv; do
    command -v $tool >/dev/null || fail "$tool is missing: run scripts/install-tools.sh --nightly"
  done
  namespaces="--net --pid --mount-proc --kill-child"
  [ "$(id -u)" = 0 ] || namespaces="$namespaces --map-current-user --keep-caps"
  # shellcheck disable=SC2086 # one word for each option
  unshare $namespaces ip link set lo up || fail "Slurm needs namespaces of its own, and this system refuses them." \
    "Run as root, or allow user namespaces (on Ubuntu: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0)." \
    "A Docker container needs --privileged."
  dir=$(mktemp -d /tmp/toroid-slurm.XXXXXX) # short, since it holds sockets
  trap 'rm -rf "$dir"' EXIT
  trap 'exit 2' HUP INT TERM
  # shellcheck disable=SC2086 # as above
  setpriv --pdeathsig KILL unshare $namespaces sh "$0" --inside "$dir" "$@"
  exit
fi

dir=$2
shift 2
ip link set lo up
ip address add 127.0.0.2/8 dev lo # the resolver gives no IPv4 address while there is only 127.0.0.1
chmod 755 "$dir"
mkdir "$dir/state" "$dir/spool"
(umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")

export SLURM_CONF="$dir/slurm.conf"
cat >"$SLURM_CONF" <<END
ClusterName=toroid
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=10
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=8192
PartitionName=short Nodes=node Default=YES
PartitionName=long Nodes=node
${CLUSTER_SETTINGS:-}
END

# Waits for a command to succeed, for two minutes at most.
await() {
  deadline=$(($(date +%s) + 120))
  until "$@"; do
    [ "$(date +%s)" -lt $deadline ] || fail "Slurm did not start:" "$(tail -n 20 "$dir"/*.log)"
    sleep 0.1
  done
}
idle() { [ "$(sinfo --noheader --partition=short --format=%T 2>/dev/null)" = idle ]; }

munged --foreground --force --key-file="$dir/munge.key" --socket="$dir/munge.socket" \
  --pid-file="$dir/munge.pid" --seed-file="$dir/munge.seed" >"$dir/munged.log" 2>&1 &
await test -S "$dir/munge.socket"
slurmctld -D >"$dir/slurmctld.log" 2>&1 &
slurmd -D -N node >"$dir/slurmd.log" 2>&1 &
await idle
"$@"
