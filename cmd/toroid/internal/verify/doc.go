// Package verify holds the commands that verify RTL, which suit any design.
package verify
