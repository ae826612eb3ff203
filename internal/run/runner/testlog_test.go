package runner

import "testing"

func TestEachReleaseOfGoGivesTheSameLog(t *testing.T) {
	const (
		start = "\x16=== RUN   TestA\n\x16=== RUN   TestA/b\n"
		end   = "unfinished\x16--- FAIL: TestA/b (0.00s)\n\x16=== NAME  TestA\n    a_test.go:9: outer\n\x16--- FAIL: TestA (0.00s)\n\x16FAIL"
		log   = "a_test.go:7: \x1b[1m \x0e\x0f\x16 one\n    two\nunfinished"
		whole = "      a_test.go:7: \x1b[1m \x0e\x0f\x16 one\n          two\n  unfinished\n  --- FAIL: TestA/b (0.00s)\n" +
			"      a_test.go:9: outer\n  --- FAIL: TestA (0.00s)\n  FAIL"
	)
	for release, failure := range map[string]string{
		"1.26": "    a_test.go:7: \x1b[1m \x0e\x0f\x16 one\n        two\n",
		"1.27": "\x0f    a_test.go:7: \x1b\x1b[1m \x1b\x0e\x1b\x0f\x1b\x16 one\n        two\x0e\n",
	} {
		output := start + failure + end
		if got := subtestLog(output, "TestA/b"); got != log {
			t.Errorf("Go %s: the subtest's log is %q, want %q", release, got, log)
		}
		if got := indent(output); got != whole {
			t.Errorf("Go %s: the whole is %q, want %q", release, got, whole)
		}
		if !hasVerdict(output, "TestA", "FAIL") || hasVerdict(output, "TestA", "PASS") {
			t.Errorf("Go %s: the verdict is not FAIL", release)
		}
	}
}

func TestALoggedVerdictIsNoVerdict(t *testing.T) {
	for _, output := range []string{"--- PASS: TestA (0.00s)\n", "    a_test.go:7: \x1b\x16--- PASS: TestA (0.00s)\n"} {
		if hasVerdict(output, "TestA", "PASS") {
			t.Errorf("%q passes the test", output)
		}
	}
}
