package blindrotate

import (
	"math/rand/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/probe"
	"github.com/toroid-hdl/toroid/tb"
)

// A job is one accumulator and the rotation of each of its steps.
type job struct {
	Acc  refmodel.GLWE
	Mask []int
}

type rig struct {
	config         bench.Config
	domain         tb.Domain
	acc, mask, key *unit.Source
	out            *unit.Collector
	batch, latency int
	rng            *rand.Rand
	probe          *probe.Probe
}

func start(s *tb.Sim, c bench.Config) *rig {
	d := bench.PowerUp(s)
	return &rig{
		config: c, domain: d, rng: s.Rand("data"), probe: probe.Start(s, d, c),
		acc:   bench.Port{Prefix: "in", Order: c.Strided(), Side: "in_last_i"}.Source(s, d),
		mask:  bench.Port{Prefix: "mask"}.Source(s, d),
		key:   bench.Port{Prefix: "key"}.Source(s, d),
		out:   bench.Port{Prefix: "out", Order: c.Strided(), Side: "out_last_o"}.Collector(s, d, "coefficient"),
		batch: bench.Stated(s, "Batch"), latency: bench.Stated(s, "Latency"),
	}
}

// jobs returns the corner ciphertexts and then random ones, with the corner rotations among random ones.
func (r *rig) jobs(count int) []job {
	c := r.config
	corners, rotations := corners.GLWEs(c.Params), bench.CornerRotations(c)
	jobs := make([]job, count)
	for i := range jobs {
		jobs[i].Acc = bench.RandomGLWE(c.Params, r.rng)
		if i < len(corners) {
			jobs[i].Acc = corners[i]
		}
		for step := range c.LWEDim() {
			rotation := r.rng.IntN(2 * c.Degree())
			if step%2 == 1 {
				rotation = rotations[(i+step)%len(rotations)]
			}
			jobs[i].Mask = append(jobs[i].Mask, rotation)
		}
	}
	return jobs
}

// send queues one batch, with a key of its own. It expects the model's results.
func (r *rig) send(jobs []job) {
	c, evaluator := r.config, r.config.Evaluator()
	key := bench.RandomKey(c.Params, r.rng)
	r.drive(key, jobs)
	for i, j := range jobs {
		want := j.Acc
		for step, rotation := range j.Mask {
			want = bench.Must(evaluator.BlindRotateStep(want, rotation, bench.Must(key.Entry(step))))
		}
		r.out.Expect(want.Words(), bench.Bit(i == len(jobs)-1))
	}
}

// drive queues the inputs of one batch. A full batch must end without in_last_i.
func (r *rig) drive(key refmodel.NTTBootstrapKey, jobs []job) {
	c := r.config
	r.key.SendItem(bench.KeyLayout(c.Params, key.Words()), 0)
	for step := range c.LWEDim() {
		for _, j := range jobs {
			r.mask.SendItem([]uint64{uint64(j.Mask[step])}, 0)
		}
	}
	for i, j := range jobs {
		r.probe.Rotation(j.Acc, j.Mask, key)
		r.acc.SendItem(j.Acc.Words(), bench.Bit(i == len(jobs)-1 && len(jobs) < r.batch))
	}
}
