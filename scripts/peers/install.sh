#!/usr/bin/env bash
# Installs the pinned peers into .venv, or into $QECPIPE_PEERS.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
environment=${QECPIPE_PEERS:-$here/../../.venv}
[ -x "$environment/bin/pip" ] || python3 -m venv "$environment"
"$environment/bin/pip" install --quiet --no-compile -r "$here/requirements.txt"
