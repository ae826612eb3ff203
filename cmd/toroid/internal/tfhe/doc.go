// Package tfhe holds the commands that make keys, ciphertexts and programs for the processor, and run them.
package tfhe
