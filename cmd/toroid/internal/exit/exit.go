// Package exit holds the exit statuses of toroid.
package exit

import "fmt"

// Status is an exit status. A command returns it as its error when it has reported the cause already.
type Status int

// The statuses other than 0, which is a pass.
const (
	CheckFailed Status = 1 // the design failed a check
	Broken      Status = 2 // bad usage or input, a failure of a tool, or no verdict
)

func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }
