#!/bin/sh
# Cancel the jobs whose ids the submit command printed. scancel does not take "id;cluster".

status=0
while [ $# -gt 0 ]; do
    # Snakemake waits only 2 s, so one call takes all that follow from the same cluster.
    suffix=${1#"${1%%;*}"} jobs=
    while [ $# -gt 0 ] && [ "${1%%;*}$suffix" = "$1" ]; do
        jobs="$jobs ${1%%;*}"
        shift
    done
    # shellcheck disable=SC2086
    scancel ${suffix:+"--clusters=${suffix#;}"} $jobs || status=1
done
exit $status
