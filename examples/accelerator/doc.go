// Package accelerator is an example of TFHE hardware that shares nothing with Toroid's own, verified by the suites
// of package vip. It has other port names, never reduces a result fully, and has its own root of unity and digits.
package accelerator
