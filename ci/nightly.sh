#!/bin/sh
# Fuzzes a stack for one night, as one shard of a CI job. See docs/fuzzing.md.
#
#   CCSPEC_TARGET          the stack, as for --target; required
#   CCSPEC_FOR             how long (default 1h)
#   CCSPEC_OUT             the folder to resume from and to keep (default ccspec-fuzz)
#   CCSPEC_PROFILE         as for --profile
#   CCSPEC_KNOWN_FINDINGS  as for --known-failures
#   CCSPEC_RESTART         as for --restart
#   CCSPEC_SHARD           I/N; GitLab's parallel jobs need none, and a Kubernetes
#                          indexed job needs only CCSPEC_SHARDS, its completions
#   CCSPEC                 the program (default ccspec)
#
# Arguments go on to ccspec fuzz. Exit status: 0 nothing new, 1 a finding, 2 could not tell.
set -eu

die() {
	echo "nightly.sh: $*" >&2
	exit 2
}

ccspec=${CCSPEC:-ccspec}
# Without this the night would fuzz the reference, and pass.
[ -n "${CCSPEC_TARGET:-}" ] || die "set CCSPEC_TARGET to the stack, such as tcp://127.0.0.1:4000 or exec:./adapter"
command -v "$ccspec" >/dev/null || die "$ccspec is not there; install it, or set CCSPEC to its path"

shard=${CCSPEC_SHARD:-}
if [ -z "$shard" ] && [ -n "${CI_NODE_INDEX:-}" ]; then
	shard=$CI_NODE_INDEX/${CI_NODE_TOTAL:-}
elif [ -z "$shard" ] && [ -n "${JOB_COMPLETION_INDEX:-}" ]; then
	case $JOB_COMPLETION_INDEX in *[!0-9]* | 0?*) die "JOB_COMPLETION_INDEX is not a number" ;; esac
	[ -n "${CCSPEC_SHARDS:-}" ] || die "set CCSPEC_SHARDS to the completions of the job"
	shard=$((JOB_COMPLETION_INDEX + 1))/$CCSPEC_SHARDS # Kubernetes counts from 0
fi

# With exec, the signal that cancels the job reaches the campaign, which saves its work.
exec "$ccspec" fuzz --target "$CCSPEC_TARGET" --for "${CCSPEC_FOR:-1h}" --out "${CCSPEC_OUT:-ccspec-fuzz}" \
	${shard:+--shard "$shard"} \
	${CCSPEC_PROFILE:+--profile "$CCSPEC_PROFILE"} \
	${CCSPEC_KNOWN_FINDINGS:+--known-failures "$CCSPEC_KNOWN_FINDINGS"} \
	${CCSPEC_RESTART:+--restart "$CCSPEC_RESTART"} \
	"$@"
