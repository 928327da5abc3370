package translate_test

import (
	"runtime/debug"
	"testing"

	"esokit/internal/testkit"
	"esokit/translate/internal/hub"
)

func TestMain(m *testing.M) {
	// The tests make much garbage and keep little, so collecting it seldom is cheap.
	debug.SetGCPercent(400)
	// An endless program, or an endless guess at one, uses up the hub's whole trial
	// run. With the tag full that has its true length.
	hub.ObservedSteps = testkit.Count(hub.ObservedSteps/30, hub.ObservedSteps)
	m.Run()
}
