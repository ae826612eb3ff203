package process

import (
	"fmt"
	"strings"
)

// keep is how many bytes an Output holds of each end.
const keep = 16 << 10

// Output collects what a child prints, in bounded memory. It keeps the start,
// where a crash names its cause, and the end.
type Output struct {
	head, tail []byte
	dropped    int
}

func (o *Output) Write(p []byte) (int, error) {
	room := min(len(p), keep-len(o.head))
	o.head = append(o.head, p[:room]...)
	o.tail = append(o.tail, p[room:]...)
	if extra := len(o.tail) - keep; extra > 0 {
		o.tail, o.dropped = o.tail[extra:], o.dropped+extra
	}
	return len(p), nil
}

func (o *Output) String() string {
	gap := ""
	if o.dropped > 0 {
		gap = fmt.Sprintf("\n[%d bytes left out]\n", o.dropped)
	}
	return strings.TrimSpace(string(o.head) + gap + string(o.tail))
}
