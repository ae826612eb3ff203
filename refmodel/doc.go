// Package refmodel is the bit-exact reference model of TFHE over the prime
// q = 2^64 − 2^32 + 1, and over 2^64 with products in that field. It says what hardware must compute and knows nothing of
// how or when. docs/model.md states the arithmetic conventions.
//
// [Element], [Poly], [Ring] and [Gadget] stand alone, for checking one unit.
// A [Params] fixes the rest: a [SecretKey] encrypts, decrypts and makes the
// evaluation keys, and an [Evaluator] bootstraps and switches keys.
//
// Polynomials, ciphertexts and keys convert to flat words with their Words
// method and back with the matching FromWords function, which checks length
// and range. No operation changes its arguments. A [FileReader] and the Write
// functions keep keys and ciphertexts in files.
//
// The model is a verification tool. It does not run in constant time and does
// not erase secrets from memory.
package refmodel
