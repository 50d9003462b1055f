#!/usr/bin/env bash
# One search as a Slurm job array, with a shard for each task. docs/long-runs.md explains it.
#
#   sbatch --array=0-63 --cpus-per-task=16 scripts/slurm-search.sbatch FOLDER 64 --field 3^55
#
# FOLDER must be one that all nodes share, and 64 is the number of shards. The rest goes to
# `kloosterman find`. KLOOSTERMAN names the program if it is not on PATH.
#
#SBATCH --job-name=kloosterman
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
#SBATCH --output=kloosterman-%A_%a.log
#SBATCH --open-mode=append
set -u

if (($# < 3)) || [[ ! ${SLURM_ARRAY_TASK_ID:-} || ! $2 =~ ^[0-9]+$ ]]; then
  echo "usage: sbatch --array=0-LAST slurm-search.sbatch FOLDER SHARDS --field P^N [OPTION]..." >&2
  exit 2
fi
folder=$1 shards=$2 shard=$SLURM_ARRAY_TASK_ID array=$SLURM_ARRAY_JOB_ID
shift 2
# Named for the job, lest a second submission, which the checkpoint's lock refuses, empty it.
results=$folder/results-${array}_$shard.json
found=$folder/found.json

# A task that was being requeued may have escaped the cancellation.
if [[ -e $found ]]; then
  echo "nothing to do: $found exists" >&2
  exit 0
fi
mkdir -p -- "$folder" || exit 2

# USR1 warns of the time limit. With TERM, Slurm has decided itself whether the task comes back.
caught=''
stop() {
  [[ $caught ]] || kill -TERM "$search" 2>/dev/null
  caught=$1
}

# The checkpoint's results are printed again, so the file of results starts afresh.
"${KLOOSTERMAN:-kloosterman}" find "$@" --format json --shard "$shard/$shards" \
  --checkpoint "$folder/shard-$shard.checkpoint" >"$results" &
search=$!
trap 'stop USR1' USR1
trap 'stop TERM' TERM
# A signal ends `wait` early. Once the search is gone, another `wait` gives its status.
while kill -0 "$search" 2>/dev/null; do wait "$search"; done
wait "$search"
status=$?

if ((status == 0)); then
  cp -- "$results" "$found.$shard" && mv -- "$found.$shard" "$found"
  squeue --noheader --array --jobs "$array" --format %i | grep -vx "${array}_$shard" | xargs -r scancel
elif [[ $caught == USR1 && $status != 2 ]]; then
  scontrol requeue "${array}_$shard"
fi
exit "$status"
