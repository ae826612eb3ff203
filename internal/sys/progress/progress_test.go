package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func work(out io.Writer) {
	p := Stage(out, "title", 3)
	p.Running("first", "item")
	p.Finished("first", "ok\x1b[2J first", false)
	p.Finished("second", "FAIL second", true)
	p.Reached(3, "items")
	p.Close()
}

func TestALogGetsPlainLines(t *testing.T) {
	var log strings.Builder
	work(&log)
	if want := "title\n[1/3] ok [2J first\n[2/3] FAIL second\n[3/3] items\n"; log.String() != want {
		t.Errorf("got %q, want %q", &log, want)
	}
}

func TestATerminalGetsABarAndTheUrgentLines(t *testing.T) {
	t.Setenv("TERM", "xterm")
	check := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	check(err)
	defer func() { _ = screen.Close() }()
	check(unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	check(unix.IoctlSetWinsize(int(screen.Fd()), unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: 80}))
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	check(err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_WRONLY|unix.O_NOCTTY, 0)
	check(err)
	go func() { work(terminal); _ = terminal.Close() }()

	data, _ := io.ReadAll(screen) // which ends in an error when the terminal closes
	shown := string(data)
	if !strings.Contains(shown, "(1/3)") || !strings.Contains(shown, "first item") || !strings.Contains(shown, "[2/3] FAIL second") || strings.Contains(shown, "ok") {
		t.Errorf("got %q", shown)
	}
}
