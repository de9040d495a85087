#!/usr/bin/env bash
# Regenerates the Go code of the named files in proto/, or of all. Needs protoc.
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- proto/*.proto
protoc \
  --plugin=protoc-gen-go="$(go tool -n protoc-gen-go)" --go_out=. --go_opt=paths=source_relative \
  --plugin=protoc-gen-go-grpc="$(go tool -n protoc-gen-go-grpc)" --go-grpc_out=. --go-grpc_opt=paths=source_relative \
  "$@"
