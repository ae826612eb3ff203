#!/bin/sh
# The batch script of every task. All that a user wrote reaches it in its arguments.
set -eu
here=$1 folder=$2 first=$3 count=$4 submission=$5 verb=$6
shift 6

shard=$((first + ${SLURM_ARRAY_TASK_ID:-0}))
out=$folder/$shard.$submission
mkdir "$out"
exec >"$out/task.log" 2>&1
echo "job $SLURM_JOB_ID on ${SLURMD_NODENAME:-a node}"
cd "$here" # Slurm itself would carry on in /tmp
exec "$folder/toroid" "$verb" "--shard=$shard/$count" "--out=$out" "$@"
