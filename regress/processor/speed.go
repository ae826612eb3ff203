package processor

import (
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// realKeys fills a draft's keys, and returns their secret and a table of f, which moves every message.
func realKeys(d *draft) (secret refmodel.SecretKey, table uint32, f []int) {
	random := refmodel.Seeded(d.rng.Uint64())
	secret = bench.Must(refmodel.GenerateSecretKey(d.params, random))
	copy(d.memory[d.bootstrapKey:], program.BootstrapKeyWords(bench.Must(secret.GenerateBootstrapKey(random)).NTT()))
	copy(d.memory[d.switchKey:], program.SwitchKeyWords(bench.Must(secret.GenerateSwitchKey(random))))
	for m := range d.params.Messages() {
		f = append(f, (3*m+1)%d.params.Messages())
	}
	table = d.place(d.table)
	copy(d.memory[table:], bench.Must(d.params.Table(f...)).Words())
	return secret, table, f
}

func (d *draft) encrypt(secret refmodel.SecretKey, message int) uint32 {
	at := d.place(d.narrow)
	copy(d.memory[at:], bench.Must(secret.Encrypt(message, refmodel.Seeded(d.rng.Uint64()))).Words())
	return at
}

// pair adds a bootstrap and its key switch, and returns the result's address.
func (d *draft) pair(input, table uint32) uint32 {
	extracted, result := d.place(d.wide), d.place(d.narrow)
	d.add(program.Instruction{Op: program.PBS, Out: extracted, X: input, Y: table, Key: d.bootstrapKey},
		program.Instruction{Op: program.KS, Out: result, X: extracted, Key: d.switchKey})
	return result
}

func (r *rig) expectMessage(secret refmodel.SecretKey, at uint32, message int) {
	words := r.got.Memory[at:][:r.config.LWEDim()+1]
	Expect(secret.Decrypt(bench.Must(r.config.LWEFromWords(words)))).To(Equal(message), "the ciphertext at %d decrypts wrongly", at)
}

func realKeySpec(c bench.Config) {
	specsOf(c)("computes f(a - b) and f(a) with real keys, and they decrypt", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: 20})
		d := r.draft()
		secret, table, f := realKeys(d)
		a, b := d.encrypt(secret, 3), d.encrypt(secret, 1)
		d.add(program.Instruction{Op: program.MulAdd, Out: b, Factor: c.Modulus().ReduceInt(-1), X: b, Y: a})
		ofDifference, ofA := d.pair(b, table), d.pair(a, table)
		r.run(d.image())
		r.expectMessage(secret, ofDifference, f[2])
		r.expectMessage(secret, ofA, f[3])
	})
}

// speedSpec runs some batches of independent pairs. If they are many, the bound includes the time in which the
// pipeline fills and drains.
func speedSpec(c bench.Config, batches int, decorators ...any) {
	specsOf(c, decorators...)("keeps within 5% of the paper's pace on PBS and KS pairs, and they decrypt", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: 100})
		d := r.draft()
		secret, table, f := realKeys(d)
		results := make([]uint32, batches*r.batch)
		for i := range results {
			results[i] = d.pair(d.encrypt(secret, i%len(f)), table)
		}
		written := map[uint32]uint64{} // the cycle in which each burst was, by the word after it
		axi.NewMonitor(s, axi.Bind(s, r.domain, "m_axi_data"), func(t axi.Transaction) {
			if t.Write {
				written[uint32((t.Addr-r.base)/8)+uint32(t.Beats)] = s.Cycle()
			}
		})
		report := r.run(d.image())
		for i, at := range results {
			r.expectMessage(secret, at, f[i%len(f)])
		}

		pairs, bound := float64(len(results)), 1.05*float64(r.pairCycles())
		first, last := written[results[r.batch-1]+d.narrow], written[results[len(results)-1]+d.narrow]
		steady, whole := float64(last-first)/(pairs-float64(r.batch)), float64(report.Cycles)/pairs
		s.Metric("batch", float64(r.batch))
		s.Metric("cycles_per_pair", steady)
		s.Metric("cycles_per_pair_whole_run", whole)
		s.Metric("bootstrap_key_bytes_per_cycle", float64(report.BootstrapKeyBytes)/pairs/float64(r.pairCycles()))
		s.Metric("switch_key_bytes_per_cycle", float64(report.SwitchKeyBytes)/pairs/float64(r.pairCycles()))
		Expect([]int{report.PBSBatches, report.KSBatches}).To(Equal([]int{batches, batches}), "batches")
		Expect(steady).To(BeNumerically("<=", bound), "cycles per pair, from the end of the first batch")
		if batches > 10 {
			Expect(whole).To(BeNumerically("<=", bound), "cycles per pair, over the whole run")
		}
	})
}
