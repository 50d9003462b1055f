#!/usr/bin/env bash
# One search as a Slurm job array, with a shard for each task. docs/long-runs.md explains it.
#
#   sbatch --array=0-63 --cpus-per-task=16 scripts/slurm-search.sbatch FOLDER 64 --field 3^55
#
# FOLDER must be one that all nodes share, and 64 is the number of shards. The rest goes to
# `kloosterman find`. KLOOSTERMAN names the program if it is not on PATH.
#
# Slurm refuses array indices from MaxArraySize on, by default 1001. For more shards, submit several
# arrays that start at 0, each with FIRST_SHARD set to the shard of its task 0.
#
# Give --time at least 10 minutes. Slurm sends USR1 two to three minutes before the limit, and a
# signal that comes before the traps below are set kills the task, which is then not requeued.
# Nothing is lost by that: submit the same command again.
#
#SBATCH --job-name=kloosterman
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
#SBATCH --output=kloosterman-%A_%a.log
#SBATCH --open-mode=append

# USR1 warns of the time limit. With TERM, Slurm has decided itself whether the task comes back.
# Only the first signal is passed on, since a second would end the search before it has saved.
caught='' search=''
# shellcheck disable=SC2329 # The traps call it.
stop() {
  [[ $caught || ! $search ]] || kill -TERM "$search" 2>/dev/null
  caught=$1
}
trap 'stop USR1' USR1
trap 'stop TERM' TERM
set -u

fail() {
  echo "slurm-search: $*" >&2
  exit 2
}

if (($# < 3)) || [[ ! ${SLURM_ARRAY_TASK_ID:-} || ! $2 =~ ^[0-9]+$ || ! ${FIRST_SHARD:-0} =~ ^[0-9]+$ ]]; then
  fail "usage: [FIRST_SHARD=I] sbatch --array=0-LAST slurm-search.sbatch FOLDER SHARDS --field P^N [OPTION]..."
fi
folder=$1 shards=$2 shard=$((10#${FIRST_SHARD:-0} + SLURM_ARRAY_TASK_ID))
shift 2
options=("$@")
task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
checkpoint=$folder/shard-$shard.checkpoint
found=$folder/found.json
# These two are named for the job, so that a second submission cannot empty them.
results=$folder/results-$task.json
stalls=$folder/stalls-$task

# Ties a file of results to the options that gave it.
stamp() { echo "$(cksum <"$1") ${options[*]}"; }
covered() { sed -n '/^covered /{s///p;q;}' "$checkpoint" 2>/dev/null; }

# Runs the search, and returns its status.
run() {
  # The checkpoint's results are printed again, so the file of results starts afresh.
  : >"$results" || fail "cannot write $results"
  "${KLOOSTERMAN:-kloosterman}" find "${options[@]}" --format json --shard "$shard/$shards" \
    --checkpoint "$checkpoint" >"$results" &
  local child=$!
  # A signal that came while the search was starting has not been passed on.
  if [[ $caught ]]; then kill -TERM "$child"; else search=$child; fi
  # A signal ends `wait` early. Once the search is gone, another `wait` gives its status.
  while kill -0 "$child" 2>/dev/null; do wait "$child"; done
  wait "$child"
}

succeed() {
  # The stamp comes first, so that no task sees our found.json without it.
  stamp "$results" >"$folder/shard-$shard.found" && cp -- "$results" "$found.$shard" &&
    mv -- "$found.$shard" "$found"
  local copied=$?
  squeue --noheader --array --jobs "$SLURM_ARRAY_JOB_ID" --format %i | grep -vx "$task" | xargs -r scancel
  ((copied == 0)) || fail "cannot write $found; the results are in $results"
}

# Requeues the task, unless it would start from the same place for ever.
requeue() {
  local now
  now=$(covered)
  if [[ ${now:-0} != "${before:-0}" ]]; then
    rm -f -- "$stalls"
  else
    echo "$task" >>"$stalls" || fail "cannot write $stalls, so the task is not requeued"
    (($(wc -l <"$stalls") < 3)) || fail "three runs in a row have saved no progress: give a longer --time"
  fi
  scontrol requeue "$task" || fail "cannot requeue $task: submit the same command again to go on"
}

# The task may have escaped the cancellation, while being requeued or in another array.
if [[ -e $found ]]; then
  grep -qsxF -- "$(stamp "$found")" "$folder"/shard-*.found ||
    fail "$found does not come from a search with these options: move it, or name another folder"
  echo "nothing to do: $found has the results" >&2
  exit 0
fi
mkdir -p -- "$folder" || exit 2

before=$(covered) status=1
if [[ ! $caught ]]; then
  run
  status=$? search=''
fi
# 0 and 3 are searches that have all their results. 1 is one that has saved and stopped, and 143 one
# that TERM reached before it had begun. After any other failure, such as a last save that failed,
# the next run would fail alike.
case $status in
  0 | 3) succeed ;;
  1 | 143) [[ $caught != USR1 ]] || requeue ;;
esac
exit "$status"
