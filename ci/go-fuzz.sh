#!/usr/bin/env bash
# Builds ccspec's go-fuzz targets and runs each for a set time. See docs/go-fuzz.md.
#
# go-fuzz has no time limit, stops cleanly only on SIGINT, and exits 0 whatever it
# found. This script adds the limit and the exit status.
set -euo pipefail

usage() {
	cat <<'END'
usage: ci/go-fuzz.sh [OPTION]... [TARGET]...

  --for TIME              for each target: 90, 90s, 5m or 2h (default 1m)
  --out DIR               corpus, crashers and logs (default dist/go-fuzz)
  --procs N               fuzzing processes (default: one for each core)
  --archive FILE          run this build of the targets, and make none
  --build-only            build DIR/targets.zip, and stop
  --coordinator [HOST:]PORT   keep one target's corpus and crashers for workers
  --worker [HOST:]PORT        fuzz one target for that coordinator
  --list                  print the targets

With no TARGET, all run in turn. HOST is 127.0.0.1 unless given.
GO_FUZZ may name a go-fuzz program, for a machine without Go.
Exit status: 0 nothing found, 1 a crasher, 2 could not tell.
END
}

die() {
	echo "go-fuzz.sh: $*" >&2
	exit 2
}

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
time=1m out=$root/dist/go-fuzz procs='' archive='' build_only='' mode=local address='' targets=()
known=$(sed -n 's/^func Fuzz\([A-Za-z]*\)(data \[\]byte) int.*/\1/p' "$root"/fuzz/targets/*.go | LC_ALL=C sort)

while (($#)); do
	case $1 in
	--for | --out | --procs | --archive | --coordinator | --worker)
		[[ -n ${2-} ]] || die "$1 needs a value"
		case $1 in
		--for) time=$2 ;;
		--out) out=$2 ;;
		--procs) procs=$2 ;;
		--archive) archive=$2 ;;
		*)
			[[ $mode == local ]] || die "give one of --coordinator and --worker"
			mode=${1#--} address=$2
			;;
		esac
		shift
		;;
	--build-only) build_only=yes ;;
	--list) echo "$known" && exit ;;
	-h | --help) usage && exit ;;
	-*) die "unknown option $1; see --help" ;;
	*)
		name=$(grep -ixF -- "${1#Fuzz}" <<<"$known") || die "no target '$1'; there are ${known//$'\n'/, }"
		targets+=("$name")
		;;
	esac
	shift
done

[[ $time =~ ^([0-9]{1,6})([smh]?)$ ]] || die "--for: '$time' is not a time such as 90s, 5m or 2h"
seconds=$((10#${BASH_REMATCH[1]}))
case ${BASH_REMATCH[2]} in m) seconds=$((seconds * 60)) ;; h) seconds=$((seconds * 3600)) ;; esac
((seconds > 0)) || die "--for: the time is zero"
[[ $procs =~ ^([1-9][0-9]*)?$ ]] || die "--procs: '$procs' is not a number above 0"
[[ -z $archive || -f $archive ]] || die "--archive: there is no file $archive"
if [[ $mode != local ]]; then
	((${#targets[@]} == 1)) || die "--$mode needs exactly one target"
	[[ $address =~ ^(.*:)?[1-9][0-9]*$ ]] || die "--$mode: '$address' is not PORT or HOST:PORT"
	[[ $address == ?*:* ]] || address=127.0.0.1:${address#:} # go-fuzz would take no host as every host
fi
((${#targets[@]})) || read -r -d '' -a targets <<<"$known" || true
mkdir -p -- "$out" || die "cannot make $out"
out=$(cd -- "$out" && pwd)

# The versions are those of go.mod.
fuzzer=${GO_FUZZ:-$(cd "$root" && go tool -n go-fuzz)} || die "cannot build go-fuzz"
if [[ -z $archive && $mode != coordinator ]]; then
	archive=$out/targets.zip
	echo "building the targets" >&2
	(cd "$root" && go tool go-fuzz-build -o "$archive.$$" ./fuzz/targets && mv "$archive.$$" "$archive") || die "the build failed"
fi
[[ -z $build_only ]] || exit 0

# prepare adds the seeds to a corpus. Crashers of earlier runs join it too, so they
# are reported again for as long as they crash, and no longer.
prepare() {
	local work=$1 target=$2 file
	mkdir -p "$work/corpus"
	cp "$root/fixtures/fuzz/$target"/* "$work/corpus/" || die "$target has no seeds"
	for file in "$work"/crashers/*; do
		[[ ! -f $file || ${file##*/} == *.* ]] || cp "$file" "$work/corpus/crasher-${file##*/}"
	done
	if [[ -d $work/crashers ]]; then
		mkdir -p "$work/earlier" && cp -R "$work/crashers/." "$work/earlier/"
	fi
	rm -rf "$work/crashers" "$work/suppressions"
}

stopped=''
trap 'stopped=yes' INT TERM HUP

# supervise runs a command until the time is up. It fails if the command ends by itself.
supervise() {
	# SECONDS is rounded down, so one more makes it the whole time.
	local log=$1 pid deadline=$((SECONDS + seconds + 1)) grace
	shift
	set -m # a group of its own, in which SIGINT is not ignored
	"$@" >"$log" 2>&1 </dev/null &
	pid=$!
	set +m
	while ((SECONDS < deadline)) && [[ -z $stopped ]]; do
		kill -0 "$pid" 2>/dev/null || return 1
		sleep 0.2 || true
	done
	kill -INT "$pid" 2>/dev/null || return 1
	for ((grace = 50; grace > 0; grace--)); do
		kill -0 "$pid" 2>/dev/null || break
		sleep 0.2 || true
	done
	kill -KILL -- "-$pid" 2>/dev/null || true
	wait "$pid" 2>/dev/null || true
}

# executions reads the count from a log. A coordinator gives a total; a worker, a line for each process.
executions() {
	awk '{ for (i = 1; i < NF; i++) {
		if ($i == "execs:") count["all"] = $(i + 1)
		if ($3 == "worker" && $i ~ /^execs=/) count[$4] = substr($i, 7)
	} } END { for (key in count) total += count[key]; printf "%.0f\n", total }' "$1"
}

found='' undecided=''
for target in "${targets[@]}"; do
	work=$out/$target log=$out/$target.$mode.log
	# Left alone, go-fuzz spends up to a minute on shortening each new input.
	fuzzing=(-bin "$archive" -func "Fuzz$target" -minimize 200ms ${procs:+-procs "$procs"})
	case $mode in
	local) flags=("${fuzzing[@]}") ;;
	coordinator) flags=(-coordinator "$address") ;;
	worker) flags=("${fuzzing[@]}" -worker "$address" -v 2) ;; # at which it logs its count
	esac
	[[ $mode == worker ]] || prepare "$work" "$target"
	echo "fuzzing $target for ${seconds}s; the log is $log" >&2
	if ! supervise "$log" "$fuzzer" -workdir "$work" "${flags[@]}"; then
		echo "$target: go-fuzz ended early: $(tail -n 1 "$log")"
		undecided=yes
	fi
	if grep -q 'killing worker' "$log"; then # which go-fuzz says, and then idles
		echo "$target: the coordinator was lost"
		undecided=yes
	fi
	count=$(executions "$log") crashers=0
	for file in "$work"/crashers/*.output; do
		[[ -f $file && $mode != worker ]] || continue
		crashers=$((crashers + 1)) found=yes
		echo "$target: $(head -n 1 "$file" | tr -cd '[:print:]' | cut -c 1-200)"
		echo "  input: ${file%.output}"
	done
	if [[ $mode == worker ]]; then
		echo "$target: $count executions; the coordinator has any crashers"
	else
		echo "$target: $count executions, $crashers crashers"
	fi
	if ((count == 0)); then
		echo "$target: nothing was tested; go-fuzz needs a worker, and about 10s for its first count"
		undecided=yes
	fi
	if [[ -n $stopped ]]; then
		echo "stopped before the time was up" >&2
		undecided=yes
		break
	fi
done
[[ -z $found ]] || exit 1
[[ -z $undecided ]] || exit 2
