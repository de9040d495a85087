#!/bin/bash
# Runs a solve, scan or table without MPI, over as many time limits as it takes.
# The coordinator runs in this script, and each task is a worker that joins it over TLS.
#
#   sbatch --ntasks=16 --cpus-per-task=8 deploy/grpc.sbatch --n=256 --ml=10 --out=big
#
# COORDINATOR  the command (default: coordinator, on PATH)
#
#SBATCH --job-name=sphaleron
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
coordinator=${COORDINATOR:-coordinator}

# After a restart, resume takes the place of the arguments, less those that the folder does not record.
arguments=("$@")
if [[ ${1:-} != resume ]]; then
	folder='' kept=()
	while (($#)); do
		case $1 in
		--out=*) folder=${1#*=} ;;
		--out) folder=${2:-} ;;
		--json | --listen=* | --threads=* | --peer-timeout=* | --time-limit=*) kept+=("$1") ;;
		--listen | --threads | --peer-timeout | --time-limit) kept+=("$1=${2:-}") ;;
		esac
		shift
	done
	if [[ -z $folder ]]; then
		folder=sphaleron-$SLURM_JOB_ID
		arguments+=("--out=$folder")
	fi
	if ((${SLURM_RESTART_COUNT:-0} > 0)) && [[ -e $folder/job.json ]]; then
		arguments=(resume "$folder" ${kept[@]+"${kept[@]}"})
	fi
fi

# Both signals ask the solver for a checkpoint; only Slurm's warning leads to a requeue.
solver='' warned='' cancelled=''
stop_solver() { [[ -z $solver ]] || kill -USR1 "$solver" 2>/dev/null; }
trap 'warned=yes; stop_solver' USR1
trap 'cancelled=yes; stop_solver' TERM

# The address at which Slurm reaches this node serves the workers too.
address=$(scontrol show node "$SLURMD_NODENAME" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p')
join_file=$PWD/join-$SLURM_JOB_ID.json
rm -f "$join_file"

# The later flag wins: the arguments may change --listen, but not --workers.
SPHALERON_STANDALONE=1 "$coordinator" --listen="${address:-$HOSTNAME}" --join-file="$join_file" \
	"${arguments[@]}" --workers="${SLURM_NTASKS:-$SLURM_JOB_NUM_NODES}" &
solver=$!

# srun does not inherit --cpus-per-task. If it fails, the coordinator must not wait for its workers.
(
	until [[ -e $join_file ]]; do
		kill -0 "$solver" 2>/dev/null || exit 0
		sleep 0.2
	done
	srun --mpi=none --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit=1 \
		"$coordinator" worker --join="$join_file" --wait=2m && exit 0
	stop_solver
	exit 1
) &
workers=$!
[[ -z $warned$cancelled ]] || stop_solver

# A trapped signal ends a wait early.
while kill -0 "$solver" 2>/dev/null; do wait "$solver"; done
wait "$solver"
code=$?
solver=''
rm -f "$join_file"

# Slurm records a step that outlives the script as failed.
deadline=$((SECONDS + 10))
while ((SECONDS < deadline)) && kill -0 "$workers" 2>/dev/null; do sleep 0.2; done
if ((code == 75)) && [[ -z $warned$cancelled ]] && ! wait "$workers"; then
	echo "The run was stopped because its workers failed; their messages are above." >&2
	code=1
fi

# The solver exits 75 with a checkpoint, or dies of the signal if it had not yet started.
if [[ -n $warned && -z $cancelled ]] && ((code == 75 || code == 128 + $(kill -l USR1))); then
	echo "Requeueing job $SLURM_JOB_ID." >&2
	# Without "Incomplete", this would revive a job that was cancelled a moment ago.
	scontrol requeue Incomplete "$SLURM_JOB_ID"
fi
exit "$code"
