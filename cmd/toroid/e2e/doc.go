// Package e2e holds the tests that build toroid and run it from a shell, as a user would.
package e2e
