// Package gotest lets an Example run a Go test, for the packages whose functions need a [testing.T].
package gotest

import (
	"fmt"
	"os"
	"regexp"
	"sync"
	"testing"
)

// Run runs test once, and prints PASS or FAIL. What package testing says of it goes to the standard error.
func Run(test func(*testing.T)) {
	stdout := os.Stdout
	defer func() { os.Stdout = stdout }()
	os.Stdout = os.Stderr // Package testing keeps the writer that it finds at the start.

	var once sync.Once // whatever -count says
	passed := testing.RunTests(regexp.MatchString, []testing.InternalTest{{
		Name: "Example", // so that a -run which chose the example chooses the test
		F: func(t *testing.T) {
			os.Stdout = stdout
			defer func() { os.Stdout = os.Stderr }()
			once.Do(func() { test(t) })
		},
	}})
	fmt.Fprintln(stdout, map[bool]string{true: "PASS", false: "FAIL"}[passed])
}
