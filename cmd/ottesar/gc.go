package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector suits the garbage collector to the size of the heap, again after each collection. Go's fixed
// proportion collects a word list's tiny heap far too often, and doubles the memory that a very long input needs.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const small, large = 4 << 20, 200 << 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	switch bytes := live[0].Value.Uint64(); {
	case bytes < small:
		debug.SetGCPercent(400)
	case bytes < large:
		debug.SetGCPercent(100)
	default:
		debug.SetGCPercent(40)
	}
	runtime.AddCleanup(new(*int), func(struct{}) { paceCollector() }, struct{}{})
}
