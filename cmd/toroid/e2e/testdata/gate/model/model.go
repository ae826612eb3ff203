// Package model is what the design should compute.
package model

// Offset is the model of the module offset.
func Offset(x uint64) uint64 { return x + 3 }
