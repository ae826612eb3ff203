package modules

import (
	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

const slverr = 2

func axilSubordinate(d *dut) {
	var writing, answeringWrite, answeringRead bool
	var writeCode, readCode, data value
	d.random(60, 15, func() {
		address, word, read := d.flag("awvalid_i"), d.flag("wvalid_i"), d.flag("arvalid_i")
		d.want("write_reg_o", d.junk("awaddr_i")[0]/4)
		d.want("read_reg_o", d.junk("araddr_i")[0]/4)
		for _, name := range []string{"write_o", "awready_o", "wready_o"} {
			d.wantBits(name, writing)
		}
		d.wantBits("bvalid_o", answeringWrite)
		d.want("bresp_o", writeCode...)
		d.wantBits("arready_o", !answeringRead)
		d.wantBits("rvalid_o", answeringRead)
		d.want("rdata_o", data...)
		d.want("rresp_o", readCode...)

		writeOK, readOK, register := d.flag("write_ok_i"), d.flag("read_ok_i"), d.junk("read_data_i")
		writeHeard, readHeard := d.flag("bready_i"), d.flag("rready_i")
		switch {
		case writing:
			writing, answeringWrite, writeCode = false, true, value{slverr * bench.Bit(!writeOK)}
		case answeringWrite:
			answeringWrite = !writeHeard
		default:
			writing = address && word
		}
		if answeringRead {
			answeringRead = !readHeard
		} else if read {
			answeringRead, data, readCode = true, register, value{slverr * bench.Bit(!readOK)}
		}
		if d.reset {
			writing, answeringWrite, answeringRead = false, false, false
		}
	})
}

// description has a value of its own for each register that describes the build.
var description = bench.Parameters{
	"N": 16384, "T": 32, "K": 5, "LweDim": 1<<30 - 3, "Gadgets": 0x3f01_023e, "RotateFirst": 1, "Batch": 77, "Window": 1024,
	"Native": 1, "CentredSwitch": 0,
}

func controlRegisters(d *dut) {
	file := map[uint64]uint64{registers.ID: registers.Identity, registers.Timeout: 1 << 20} // 32 bits each, by offset
	for i, name := range []string{"N", "T", "K", "LweDim", "Gadgets", "RotateFirst", "Batch", "Window"} {
		file[registers.Degree+4*uint64(i)] = uint64(description[name].(int))
	}
	file[registers.Scheme] = 0b011
	counters := []struct {
		name   string
		offset uint64
		bits   int
		count  uint64
	}{
		{"finished_q", registers.Finished, 32, 0}, {"pbs_batches_q", registers.PBSBatches, 32, 0}, {"ks_batches_q", registers.KSBatches, 32, 0},
		{"cycles_q", registers.Cycles, 64, 0}, {"pbs_busy_q", registers.PBSBusy, 64, 0}, {"ks_busy_q", registers.KSBusy, 64, 0},
	}
	halted := false
	d.random(30, 130, func() {
		for i := range counters {
			c := &counters[i]
			if d.oneIn(12) {
				c.count = d.number(c.bits)
				d.set(c.name, c.count)
			}
			for half := range uint64(c.bits / 32) {
				file[c.offset+4*half] = uint64(uint32(c.count >> (32 * half)))
			}
		}
		ready, busy, halt := d.flag("ready_i"), d.flag("busy_i"), d.flag("halt_i")
		file[registers.Status] = mask(busy, halted, ready) | d.any("cause_i")<<registers.CauseShift
		file[registers.FaultIndex], file[registers.FaultAddress] = d.any("fault_index_i"), d.any("fault_addr_i")

		read := 4 * d.rng.Uint64N(registers.End/4<<bench.Bit(d.oneIn(4))+8)
		d.set("read_reg_i", read/4)
		d.wantBits("read_ok_o", read < registers.End)
		d.want("read_data_o", file[read])
		d.want("base_o", file[registers.BaseHigh]<<32|file[registers.BaseLow])
		d.want("size_o", file[registers.Size])
		d.want("program_start_o", file[registers.Start])
		d.want("program_count_o", file[registers.Count])
		d.want("timeout_o", file[registers.Timeout])
		d.wantBits("halted_o", halted)

		at := 4 * []uint64{registers.Control / 4, d.near(registers.Control/4, 6), d.near(registers.BaseLow/4+d.rng.Uint64N(6), 6)}[d.rng.IntN(3)]
		d.set("write_reg_i", at/4)
		write, data, strobes := d.flag("write_i"), d.junk("write_data_i")[0], d.junk("write_strobes_i")[0]
		var lanes uint64
		for lane := range 4 {
			lanes |= (strobes >> lane & 1) * 0xff << (8 * lane)
		}
		command, setting := data&lanes*bench.Bit(at == registers.Control), at >= registers.BaseLow && at <= registers.Timeout
		start := write && ready && command&registers.Run != 0
		d.wantBits("write_ok_o", setting && ready || at == registers.Control && (ready || command&registers.Run == 0))
		d.wantBits("start_o", start)

		if write && setting && ready {
			file[at] = file[at]&^lanes | data&lanes
			file[registers.BaseLow] &^= 0xfff
		}
		halted = !d.reset && !start && (halt || halted && (!write || command&registers.Acknowledge == 0))
		done, batch, working := d.junk("done_i")[0], d.junk("batch_i")[0], d.junk("unit_busy_i")[0]
		for i, step := range []uint64{done&1 + done>>1, batch & 1, batch >> 1, 1, working & 1, working >> 1} {
			counters[i].count = (counters[i].count + step*bench.Bit(busy)) * bench.Bit(!d.reset && !start)
		}
		for offset := registers.BaseLow; d.reset && offset <= registers.Timeout; offset += 4 {
			file[offset] = bench.Bit(offset == registers.Timeout) << 20
		}
	})
}

func runControl(d *dut) {
	const (
		idle = iota
		running
		blaming
		draining
	)
	const sources = 6
	var (
		state                 int
		silence, timeout      uint32
		cause, index, address uint64
		byPBS, inWrite        value
		late                  bool // the silence had reached the timeout a cycle ago
	)
	d.random(60, 80, func() {
		if d.oneIn(8) { // Leap to a long silence, and to a timeout that is about as long or differs in one bit.
			silence = uint32(d.number(32))
			d.set("silence_q", uint64(silence))
			timeout = uint32([]uint64{0, d.number(32), d.near(uint64(silence), 32), uint64(silence) + 2}[d.rng.IntN(4)])
		}
		d.set("timeout_i", uint64(timeout))
		quiet, answers := d.setBit("bus_idle_i", d.chance("idle") && d.oneIn(2)), d.setBit("bus_answers_i", d.chance("answer") && d.oneIn(4))
		start := d.setBit("start_i", state == idle && quiet && d.chance("start"))
		ended, blamed := d.setBit("ended_i", d.chance("end") && d.oneIn(6)), d.flag("blamed_i")
		endCause, endAddress, oldest, blamedIndex := d.any("ended_cause_i"), d.any("ended_addr_i"), d.any("oldest_i"), d.any("blamed_index_i")
		errors, infos := d.number(sources)*bench.Bit(d.chance("error") && d.oneIn(6)), make(value, sources)
		for i := range infos {
			infos[i] = d.rng.Uint64N(1 << 34)
		}
		d.set("error_i", errors)
		d.set("error_info_i", pack(34, infos...)...)

		halt := state == running && late || state == draining && (quiet || late)
		d.wantBits("ready_o", state == idle && quiet)
		d.wantBits("busy_o", state != idle)
		d.wantBits("running_o", state == running)
		d.wantBits("scheduling_o", state == running || state == blaming)
		d.wantBits("halt_o", halt)
		d.wantBits("blame_o", state == blaming)
		d.want("blame_pbs_o", byPBS...)
		d.want("blame_write_o", inWrite...)
		d.want("cause_o", cause)
		d.want("fault_index_o", index)
		d.want("fault_addr_o", address)

		late = state != idle && timeout != 0 && silence >= timeout
		if silence++; state == idle || quiet || answers {
			silence = 0
		}
		switch {
		case d.reset:
			state, cause, index, address = idle, 0, 0, 0
		case start:
			state, cause, index, address = running, 0, 0, 0
		case halt && state == running:
			state, cause, index = idle, uint64(program.Timeout), oldest
		case halt:
			state = idle
		case state == running && errors != 0:
			state, cause = blaming, uint64(program.BusError)
			for i, info := range infos { // The highest source wins.
				if errors>>i&1 != 0 {
					byPBS, inWrite, address = value{info >> 33}, value{info >> 32 & 1}, uint64(uint32(info))
				}
			}
		case state == running && ended:
			state, cause, index, address = draining, endCause, oldest, endAddress
		case state == blaming && blamed:
			state, index = draining, blamedIndex
		}
	})
}
