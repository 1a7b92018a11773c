#!/bin/sh
# Runs a command beside a one-node Slurm of its own, as root:
#
#	scripts/with-slurm.sh COMMAND...
#
# The cluster lives in a new network namespace that has only a loopback device,
# and in a scratch folder, so it cannot meet another Slurm on the machine.
set -eu

if [ "${1-}" != --inside ]; then
	exec unshare --net "$0" --inside "$@"
fi
shift
PATH=$PATH:/usr/sbin:/sbin
ip link set lo up
ip address add 127.0.0.2/8 dev lo # Slurm resolves nothing while 127.0.0.1 is the only address

dir=$(mktemp -d)
chmod 755 "$dir"
mkdir -m 755 "$dir/munge" "$dir/state" "$dir/spool"
export SLURM_CONF="$dir/slurm.conf"
daemons=

stop() {
	status=$?
	trap - EXIT
	set +e
	[ "$status" = 0 ] || tail -n 15 "$dir"/*.log >&2
	timeout 10 scancel --me 2>/dev/null
	for _ in $(seq 50); do
		[ -n "$(timeout 2 squeue --noheader 2>/dev/null)" ] || break
		sleep 0.2
	done
	for pid in $daemons; do
		kill "$pid"
		wait "$pid"
	done
	rm -rf "$dir"
	exit "$status"
}

echo CgroupPlugin=cgroup/v1 >"$dir/cgroup.conf"
# A requeued job waits for its credential to expire: two minutes, by default.
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$dir/munge/socket,cred_expire=5
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES
END
trap stop EXIT
trap 'exit 130' INT TERM

# await COMMAND... waits up to 30 s for the command to succeed.
await() {
	for _ in $(seq 150); do
		"$@" && return
		sleep 0.2
	done
	echo "Slurm did not start: $*" >&2
	exit 1
}
idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }

(umask 077 && head -c 1024 /dev/urandom >"$dir/munge/key")
munged --foreground --key-file="$dir/munge/key" --socket="$dir/munge/socket" \
	--pid-file="$dir/munge/pid" --seed-file="$dir/munge/seed" >"$dir/munged.log" 2>&1 &
daemons=$!
await test -S "$dir/munge/socket"
slurmctld -D >"$dir/slurmctld.log" 2>&1 &
daemons="$! $daemons"
slurmd -D -N localhost >"$dir/slurmd.log" 2>&1 &
daemons="$! $daemons"
await idle

"$@"
