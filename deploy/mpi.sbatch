#!/bin/bash
# Runs a solve, scan or table with one MPI rank for each task, over as many time limits as it takes.
#
#   sbatch --ntasks=16 --cpus-per-task=8 deploy/mpi.sbatch --n=256 --ml=10 --out=big
#
# COORDINATOR     the command, built with -tags mpi (default: coordinator, on PATH)
# SLURM_MPI_TYPE  pmix for Open MPI (the default), or pmi2 for MPICH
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
		--json | --threads=* | --peer-timeout=* | --time-limit=*) kept+=("$1") ;;
		--threads | --peer-timeout | --time-limit) kept+=("$1=${2:-}") ;;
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

# srun does not inherit --cpus-per-task, and must not take the code 75 for a reason to kill ranks.
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit=0 --wait=60 \
	"$coordinator" "${arguments[@]}" &
solver=$!
[[ -z $warned$cancelled ]] || stop_solver

# A trapped signal ends a wait early.
while kill -0 "$solver" 2>/dev/null; do wait "$solver"; done
wait "$solver"
code=$?
solver=''

# The solver exits 75 with a checkpoint, or dies of the signal if it had not yet started.
if [[ -n $warned && -z $cancelled ]] && ((code == 75 || code == 128 + $(kill -l USR1))); then
	echo "Requeueing job $SLURM_JOB_ID." >&2
	# Without "Incomplete", this would revive a job that was cancelled a moment ago.
	scontrol requeue Incomplete "$SLURM_JOB_ID"
fi
exit "$code"
