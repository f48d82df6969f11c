#!/bin/bash
# Generates worlds on a Slurm cluster, with no server. Task N makes COUNT seeds from N x COUNT, each in OUT/SEED/:
#     sbatch --array=0-99 deploy/cluster/generate.sbatch spec.json /scratch/worlds 1000 mesh.glb,mujoco.zip
# Submit it again after a timeout or a preemption: finished seeds are skipped, and a folder appears only when it is whole.
#SBATCH --job-name=worldwell
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=2G
#SBATCH --time=01:00:00
#SBATCH --requeue
set -euo pipefail

if [[ $# -lt 3 || $# -gt 4 || ! $3 =~ ^[1-9][0-9]*$ || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "usage: sbatch --array=FIRST-LAST generate.sbatch SPEC.json OUT COUNT [FILE,FILE]" >&2
    exit 2
fi
spec=$1 out=$2 first=$((SLURM_ARRAY_TASK_ID * $3))
last=$((first + $3 - 1))

# A task that was killed outright leaves hidden drafts. Those of other seeds may be in use.
for draft in "$out"/.[0-9]*.??????; do
    if [[ ${draft##*/} =~ ^\.([0-9]+)\.[0-9a-f]{6}$ ]] && ((BASH_REMATCH[1] >= first && BASH_REMATCH[1] <= last)); then
        rm -r -- "$draft"
    fi
done

# It is by world.json that a folder is known to be finished.
exec "${WORLDWELL:-worldwell}" generate "$spec" --out "$out" --seeds "$first..$last" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" ${4:+--files "world.json,$4"}
