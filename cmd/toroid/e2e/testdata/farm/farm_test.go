// Package farm is a user's suite with three builds, which files in SUITE_DIR steer.
package farm

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/tbtest"
	"github.com/toroid-hdl/toroid/vpi"
)

func TestFarm(t *testing.T) { spec.Run(t, "farm") }

var _ = Describe("adder", spec.On(vpi.Icarus), func() {
	for _, build := range []string{"a", "b", "c"} {
		design := tb.Design{Top: "adder", Dir: spec.RTL(".."), Sources: []string{"adder.sv"}, Defines: map[string]string{"BUILD": build}}
		for _, name := range []string{build + "1", build + "2"} {
			spec.It(name, design, func(s *tb.Sim) { obey(s, filepath.Join(os.Getenv("SUITE_DIR"), name)) })
		}
	}
})

func TestSteps(t *testing.T) {
	design := tb.Design{Top: "adder", Dir: tbtest.RTL(".."), Sources: []string{"adder.sv"}}
	for _, name := range []string{"first", "second"} {
		t.Run(name, func(t *testing.T) {
			tbtest.Run(t, design, func(_ *testing.T, s *tb.Sim) { obey(s, filepath.Join(os.Getenv("SUITE_DIR"), name)) },
				tbtest.On(vpi.Icarus), tbtest.Tier(tbtest.Merge))
		})
	}
}

// obey writes its job's ID to NAME.ran if it has one, waits while NAME.hold exists, and fails if it can remove NAME.fail.
func obey(s *tb.Sim, name string) {
	if job := os.Getenv("SLURM_JOB_ID"); job != "" {
		ran, err := os.OpenFile(name+".ran", os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
		Expect(err).NotTo(HaveOccurred())
		fmt.Fprintln(ran, job)
		Expect(ran.Close()).To(Succeed())
	}
	for _, err := os.Stat(name + ".hold"); err == nil; _, err = os.Stat(name + ".hold") {
		time.Sleep(50 * time.Millisecond)
	}
	if os.Remove(name+".fail") == nil {
		s.Failf("a failure that does not come again")
	}
}
