//go:build interop

package oracle

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

// A server computes for a client of tfhe-rs, with the files of both in one folder.
type server struct {
	*testing.T
	dir string
}

func newServer(t *testing.T) server {
	s := server{t, t.TempDir()}
	client.run(t, "keygen", s.at("client"))
	bridge.run(t, "keys", s.at("client/server.key"), "--out", s.at("keys"))
	return s
}

func (s server) at(name string) string { return filepath.Join(s.dir, name) }

// receive has the client encrypt some values, each after the name of its type, and packs them into a file.
func (s server) receive(name string, values ...any) string {
	args := []any{"pack", "--keys", s.at("keys"), "--out", s.at(name)}
	for i := 0; i < len(values); i += 2 {
		args = append(args, s.at(fmt.Sprint(i/2, ".bin")))
		client.run(s, "encrypt", s.at("client"), values[i], values[i+1], args[len(args)-1])
	}
	bridge.run(s, args...)
	return s.at(name)
}

func (s server) compile(top, source string, flags ...any) {
	s.Log(toroid.run(s, append([]any{"compile", "--words", "--top", top, "--params", "tfhers", "--out", s.at("program.asm"), source}, flags...)...))
}

var worstFailure = regexp.MustCompile(`worst failure probability: 2\^(\S+),`)

// compute runs the program on the model, from some files into out.ct.
func (s server) compute(inputs ...string) {
	args := []any{"run", s.at("program.asm"), "--keys", s.at("keys"), "--engine", "model", "--out", s.at("out.ct")}
	for _, input := range inputs {
		args = append(args, "--in", input)
	}
	report := toroid.run(s, args...)
	if worst := worstFailure.FindStringSubmatch(report); worst == nil || must(strconv.ParseFloat(worst[1], 64)) > -128 {
		s.Errorf("want a failure probability of at most 2^-128:\n%s", report)
	}
}

// answers unpacks out.ct, and wants the client to decrypt some values, each after the name of its type.
func (s server) answers(flags string, want ...any) {
	args := []any{"unpack", "--keys", s.at("keys"), "--out", s.at("answers"), s.at("out.ct")}
	for flag := range strings.FieldsSeq(flags) {
		args = append(args, flag)
	}
	bridge.run(s, args...)
	for i := 0; i < len(want); i += 2 {
		if got := client.run(s, "decrypt", s.at("client"), want[i], s.at(fmt.Sprint("answers/", i/2, ".bin"))); got != fmt.Sprintln(want[i+1]) {
			s.Errorf("answer %d is %s, want %v", i/2, got, want[i+1])
		}
	}
}

const integers = "../../../examples/circuits/integers.v"

// The client's keys come from the system's randomness.
func TestLiveForAClient(t *testing.T) {
	dir, rng := newServer(t).dir, rand.New(rand.NewPCG(*seed, 0))
	t.Run("multiplies 32 bits", func(t *testing.T) {
		s, a, b := server{t, dir}, rng.Uint32(), rng.Uint32()
		s.compile("multiply", integers, "-P", "W=32")
		s.compute(s.receive("in.ct", "u32", a, "u32", b))
		s.answers("--width 32", "u32", a*b)
		if ratio := open(dir, "in.ct").Header().Variance / refmodel.TFHERS().BlindRotateVariance(); ratio > 1.3 {
			t.Errorf("a clean block of tfhe-rs has %g times the variance of ours, which is more than the compiler allows", ratio)
		}
	})
	t.Run("chains ten transfers of 64 bits", func(t *testing.T) {
		s, from, to := server{t, dir}, rng.Uint64()|1<<63, rng.Uint64()
		s.compile("transfer", integers)
		s.receive("out.ct", "u64", from, "u64", to)
		for i := range 10 {
			amount := []uint64{rng.Uint64N(from/2 + 1), from + 1, from / 3, 0}[i%4]
			if i == 8 {
				amount = from
			}
			if s.compute(s.at("out.ct"), s.receive("amount.ct", "u64", amount)); amount <= from {
				from, to = from-amount, to+amount
			}
			s.answers("--width 64", "u64", from, "u64", to)
		}
	})
	t.Run("takes and gives signed integers and Booleans", func(t *testing.T) {
		s := server{t, dir}
		write(t, s.at("pick.v"), []byte(`module pick(input signed [7:0] a, b, input first, output signed [7:0] half, output less);
			assign half = (first ? a : b) >>> 1; assign less = a < b; endmodule`))
		s.compile("pick", s.at("pick.v"))
		s.compute(s.receive("in.ct", "i8", -101, "i8", 7, "bool", true))
		s.answers("--width 8,1 --signed", "i8", -51, "bool", true)
	})
}

func TestLiveBridgeNamesWhatItRefuses(t *testing.T) {
	s := newServer(t)
	oracle.run(t, "misfits", s.dir)
	packed := s.receive("in.ct", "u8", 1, "u8", 2)
	cut := func(name string) string {
		whole := must(os.ReadFile(s.at(name)))
		write(t, s.at(name+".cut"), whole[:len(whole)/2])
		return name + ".cut"
	}
	write(t, s.at("text"), []byte("not a key, and long enough to have a header\n"))
	for name, cause := range map[string]string{
		"gaussian.key": "of another kind", "client/client.key": "want a CompressedServerKey", "0.bin": "want a CompressedServerKey",
		cut("client/server.key"): "truncated", "text": "is damaged", "absent": "No such file",
	} {
		bridge.refuses(t, cause, "keys", s.at(name), "--out", s.at("refused"))
	}
	bridge.refuses(t, "already exists", "keys", s.at("client/server.key"), "--out", s.at("keys"))
	for name, cause := range map[string]string{
		"carry.bin": "block 2 is not clean: its degree is 6", "noisy.bin": "block 2 is not clean: its noise level is 2",
		"wide.bin": "block 2 is not for the parameters", cut("0.bin"): "truncated", "client/server.key": "want an FheUint",
	} {
		bridge.refuses(t, cause, "pack", "--keys", s.at("keys"), "--out", s.at("refused"), s.at(name))
	}
	bridge.refuses(t, "left alone", "pack", "--keys", s.at("keys"), "--out", s.at("client/client.key"), s.at("0.bin"))

	write(t, s.at("program.asm"), []byte(".input a, b, c, d, e, f, g, h\n.output y\nmuladd y, 1, a, e\n"))
	toroid.run(t, "run", s.at("program.asm"), "--keys", s.at("keys"), "--engine", "model", "--in", packed, "--out", s.at("sum.ct"))
	for _, c := range [][3]string{{cut("in.ct"), "8", "truncated"}, {"in.ct", "6", "no whole number"}, {"in.ct", "7", "may have more than 7 bits"}, {"sum.ct", "2", "clean blocks"}} {
		bridge.refuses(t, c[2], "unpack", "--keys", s.at("keys"), "--width", c[1], "--out", s.at("refused"), s.at(c[0]))
	}
	bridge.refuses(t, "belongs to other keys", "unpack", "--keys", newServer(t).at("keys"), "--width", 8, "--out", s.at("refused"), packed)
	if _, err := os.Stat(s.at("refused")); err == nil {
		t.Error("a refused command left a file")
	}
}
