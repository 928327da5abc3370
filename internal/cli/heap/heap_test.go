package heap

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func gcPercent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestOnlyTheFirstCollectionIsPutOff(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "")
	t.Setenv("GOGC", "100")
	before := gcPercent()
	Tune(150)
	if gcPercent() != before {
		t.Errorf("GOGC was overruled with %d", gcPercent())
	}

	t.Setenv("GOGC", "")
	Tune(150)
	if gcPercent() != firstPercent {
		t.Errorf("before a collection, the percent is %d", gcPercent())
	}
	for start := time.Now(); gcPercent() != 150; runtime.GC() {
		if time.Since(start) > time.Minute {
			t.Fatalf("after a collection, the percent is %d", gcPercent())
		}
	}
}
