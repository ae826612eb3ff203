package slurm

import (
	"strings"
	"testing"
)

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 1001\nSchedulerParameters     = (null)\n":               1001,
		"MaxArraySize = 4000001\nSchedulerParameters = bf_continue,max_array_tasks=50,x\n": 50,
		"MaxArraySize = 10\nSchedulerParameters = max_array_tasks=50\n":                    10,
		"MaxArraySize = 0\n": 0,
	} {
		if got, err := arrayLimit(config); err != nil || got != want {
			t.Errorf("%q: got %d, %v; want %d", config, got, err, want)
		}
	}
	if _, err := arrayLimit("MaxJobCount = 10\n"); err == nil {
		t.Error("no limit is no error")
	}
}

func TestAnotherClusterIsRefused(t *testing.T) {
	const config = "AuthType                = auth/munge\nClusterName             = east\n"
	for asked, fine := range map[string]bool{"": true, "east": true, "East": true, "west": false, "east,west": false, "all": false} {
		if err := checkCluster(config, asked); (err == nil) != fine {
			t.Errorf("%q: got %v", asked, err)
		}
	}
	if checkCluster("", "east") == nil {
		t.Error("a cluster of no name is taken for the one that was asked for")
	}
}

func TestRanges(t *testing.T) {
	if got := ranges([]int{0, 1, 2, 4, 6, 7}); got != "0-2,4,6-7" {
		t.Errorf("got %s", got)
	}
}

func TestResources(t *testing.T) {
	for r, want := range map[Resources]string{
		{Time: "90"}: "--time=90", {Time: "1:30:00"}: "--time=1:30:00", {Time: "2-12"}: "--time=2-12",
		{Time: "2h"}: "--time=120", {Time: "61s"}: "--time=2", {Time: "0s"}: "", {Time: "-1h"}: "", {Time: "1:2:3:4"}: "",
		{Memory: "4g"}: "--mem=4G", {Memory: "512"}: "--mem=512", {Memory: "2GiB"}: "--mem=2G", {Memory: "2gb"}: "--mem=2G",
		{Memory: "512B"}: "", {Memory: "1.5G"}: "", {Memory: "4G\n"}: "",
	} {
		options, err := r.options()
		if (err != nil) != (want == "") || !strings.HasSuffix(strings.Join(options, " "), want) {
			t.Errorf("%+v: got %q, %v; want %q", r, options, err, want)
		}
	}
}
