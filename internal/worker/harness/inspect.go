package harness

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

func inputsOf(d tb.Design, stage *source.Stage) (_ *wire.Inputs, err error) {
	in := &wire.Inputs{Bystanders: stage.Bystanders(d.Top), Foreign: stage.ForeignFiles(), InFS: d.FS != nil, MayOpen: stage.MayOpenFiles(), Unknown: stage.Escape()}
	for _, flag := range slices.Concat(d.VerilatorFlags, d.IcarusFlags) {
		// A flag may define a macro. The tools run in the build cache, so a plain name leads to no file of the user's.
		in.MayOpen = in.MayOpen || strings.Contains(flag, "$")
		if strings.Contains(flag, "/") {
			in.Unknown = fmt.Sprintf("the flag %s may name a file", flag)
		}
	}
	if in.Dir, err = os.Getwd(); err != nil {
		return nil, err
	}
	in.Looks, err = stage.Looks()
	return in, err
}

// inspect asks the simulators which files a design opens, and whether the edits have changed it.
func inspect(design tb.Design, in *wire.Inputs, simulators []vpi.Simulator, job *wire.Inspect) *wire.Inspection {
	doubt := func(format string, args ...any) *wire.Inspection {
		text, _, _ := strings.Cut(fmt.Sprintf(format, args...), ":\n")
		return &wire.Inspection{Doubt: text}
	}
	before := design
	before.Overlay = map[string]string{}
	for _, look := range in.Looks {
		if text, edited := job.Before[look.Path]; edited {
			before.Overlay[look.Identity] = text
		}
	}
	edited := len(before.Overlay) > 0
	if !edited && !in.MayOpen {
		return &wire.Inspection{}
	}
	maps.Copy(before.Overlay, design.Overlay)
	var earlier *wire.Inputs
	then, err := sourcesOf(before)
	if err == nil {
		earlier, err = then.inputs()
	}
	if err != nil {
		return doubt("with the base's files: %v", err)
	}
	result := &wire.Inspection{Looks: earlier.Looks, Doubt: earlier.Unknown}
	for _, simulator := range simulators {
		now, err := design.Elaborate(context.Background(), simulator)
		if err != nil {
			return doubt("%v", err)
		}
		if now.Unknown != "" {
			return doubt("%s %s", design.Top, now.Unknown)
		}
		if edited {
			if then, err := before.Elaborate(context.Background(), simulator); err != nil || then.Digest != now.Digest {
				return doubt("%s elaborates %s otherwise than with the base's files", simulator, design.Top)
			}
		}
		result.Opens = append(result.Opens, now.Opens...)
	}
	return result
}
