#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"
if ! python3 -m pip --version >/dev/null 2>&1; then
  apt-get update
  apt-get install -y python3-pip
fi
python3 -m pip install --quiet --no-cache-dir --target libraries -r requirements.txt
python3 -m compileall -q harness
chmod 700 .
