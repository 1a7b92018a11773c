
set --
for i in $(seq "$shards"); do
	set -- "$@" "$run/shard-$i.journal"
done

"$run/bfdverify" merge --quiet --report "$run/report.html" "$@" >"$run/summary.txt" 2>&1
status=$?

# The last line is the summary only if the shards were merged and all was written.
"$run/bfdverify" merge --format jsonl "$@" >"$run/.results.tmp"
if tail -n 1 "$run/.results.tmp" | grep -q '^{"type":"summary".*[0-9]}$'; then
	mv "$run/.results.tmp" "$run/results.jsonl"
else
	rm -f "$run/.results.tmp"
	status=2
fi

echo "$status" >"$run/.status.tmp" && mv "$run/.status.tmp" "$run/status"
exit "$status"
