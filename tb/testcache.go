package tb

import (
	"flag"
	"os"
	"sync"
)

// keepOutOfTestCache stops "go test" from answering a later run with this one's
// result. The Go tool watches only the files inside the module, so it would
// report a cached pass after a change to RTL elsewhere, or to a simulator. It
// caches nothing without the log of what the test read.
var keepOutOfTestCache = sync.OnceFunc(func() {
	if log := flag.Lookup("test.testlogfile"); log != nil && log.Value.String() != "" {
		_ = os.Remove(log.Value.String())
	}
})
