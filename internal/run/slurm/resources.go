package slurm

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Resources are what each job asks for. An empty text leaves the choice to the cluster.
type Resources struct {
	Cores     int
	Partition string
	Time      string // in one of sbatch's forms, or as in "1h30m"
	Memory    string
}

var (
	timeForm   = regexp.MustCompile(`^(\d{1,5}-)?\d{1,7}(:\d{1,7}){0,2}$`)
	memoryForm = regexp.MustCompile(`^(?i)(\d{1,12}[KMGT]?)$|^(\d{1,12}[KMGT])i?B$`)
)

// Check fails if a value has a form that sbatch would refuse or misread.
func (r Resources) Check() error {
	_, err := r.options()
	return err
}

func (r Resources) options() ([]string, error) {
	options := []string{"--nodes=1", "--ntasks=1", "--cpus-per-task=" + strconv.Itoa(r.Cores)}
	if r.Partition != "" {
		options = append(options, "--partition="+r.Partition)
	}
	switch span, err := time.ParseDuration(r.Time); {
	case r.Time == "":
	case timeForm.MatchString(r.Time):
		options = append(options, "--time="+r.Time)
	case err == nil && span > 0:
		options = append(options, fmt.Sprintf("--time=%d", (span-1)/time.Minute+1))
	default:
		return nil, fmt.Errorf("--time: %q is not like 90m, 2h, 1:30:00 or 2-12 (days and hours)", r.Time)
	}
	if match := memoryForm.FindStringSubmatch(r.Memory); match != nil {
		options = append(options, "--mem="+strings.ToUpper(match[1]+match[2]))
	} else if r.Memory != "" {
		return nil, fmt.Errorf("--mem: %q is not a whole number with K, M, G or T, as in 4G", r.Memory)
	}
	return options, nil
}
