package refmodel_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

var orders = []refmodel.Order{refmodel.RotateFirst, refmodel.RotateLast}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func equal[T any](t *testing.T, got, want T, format string, args ...any) {
	if !reflect.DeepEqual(got, want) {
		t.Helper()
		t.Fatalf("%s:\ngot  %.400s\nwant %.400s", fmt.Sprintf(format, args...), fmt.Sprint(got), fmt.Sprint(want))
	}
}

func inOrder(p refmodel.Params, order refmodel.Order) refmodel.Params {
	return must(p.With(func(l *refmodel.ParamsLiteral) { l.Order = order }))
}

func tableOf(p refmodel.Params, f func(int) int) refmodel.GLWE {
	values := make([]int, p.Messages())
	for m := range values {
		values[m] = f(m)
	}
	return must(p.Table(values...))
}
