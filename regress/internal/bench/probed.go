package bench

import "strings"

// probed returns the inner signals that package probe reads, for a design's Visible.
func probed() (signals []string) {
	for _, module := range [][2]string{
		{"blind_rotate", "issue step_done acc mask_data_i key product product_valid new_valid new_acc out_valid_o out_ready_i out_data_o"},
		{"external_product", "key_valid_q sum_valid sums"},
		{"rotate_diff", "rotated_valid rotated out_valid_o out_data_o"},
		{"ntt", "in_valid_i in_data_i out_valid_o out_data_o"},
	} {
		for signal := range strings.FieldsSeq(module[1]) {
			signals = append(signals, module[0]+"."+signal)
		}
	}
	return signals
}
