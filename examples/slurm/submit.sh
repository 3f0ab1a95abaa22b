#!/bin/bash
# Submits the six models as an array, and the comparison for when they have all ended. Usage: submit.sh CONFIG DIR
set -euo pipefail

if [ $# -ne 2 ]; then
  echo "Usage: $0 CONFIG DIR" >&2
  exit 2
fi
here=$(dirname "$0")
array=$(sbatch --parsable "$here/models.sbatch" "$1" "$2")
sbatch --dependency="afterany:${array%%;*}" "$here/compare.sbatch" "$1" "$2"
