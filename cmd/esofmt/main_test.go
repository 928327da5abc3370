package main

import (
	"testing"

	"esokit/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, "esofmt", main) }

func TestScripts(t *testing.T) { testkit.RunScripts(t) }
