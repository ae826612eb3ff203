package keyfiles

import (
	"fmt"

	"github.com/toroid-hdl/toroid/refmodel"
)

func (g *Group) secretKey(dir string) (refmodel.SecretKey, error) {
	f, err := g.Open(Path(dir, refmodel.SecretKeyFile, 0), refmodel.SecretKeyFile)
	if err != nil {
		return refmodel.SecretKey{}, err
	}
	return Load(f, (*refmodel.FileReader).SecretKey)
}

// Encrypt writes one ciphertext for each message to path, under the secret key in dir.
func Encrypt(dir, path string, messages []int) error { return encrypt(dir, path, messages, "") }

// encrypt makes blocks if it has their bits, and otherwise ciphertexts of dimension n.
func encrypt(dir, path string, messages []int, bits string) error {
	var g Group
	defer g.Close()
	secret, err := g.secretKey(dir)
	if err != nil {
		return err
	}
	p, ciphertexts := secret.Params(), make([]refmodel.LWE, len(messages))
	dim := p.LWEDim()
	if bits != "" {
		if err := checkBlocks(p); err != nil {
			return err
		}
		dim = p.ExtractedDim()
	}
	for i, m := range messages {
		plaintext, err := p.Encode(m)
		if err != nil {
			return fmt.Errorf("value %d, for parameter set %v: %w", i+1, p, err)
		}
		if ciphertexts[i], err = secret.EncryptLWE(plaintext, dim, nil); err != nil {
			return err
		}
	}
	return Save(path, p, ciphertexts, refmodel.FileNotes{KeyID: g.KeyID(), Bits: bits})
}

// Decrypt returns the messages in path, each from 0 to 2p − 1, and their parameter set.
func Decrypt(dir, path string) (messages []int, p refmodel.Params, err error) {
	var g Group
	defer g.Close()
	secret, err := g.secretKey(dir)
	if err != nil {
		return nil, p, err
	}
	f, err := g.Open(path, refmodel.LWEFile)
	if err != nil {
		return nil, p, err
	}
	ciphertexts, err := Load(f, (*refmodel.FileReader).Ciphertexts)
	if err != nil {
		return nil, p, err
	}
	messages = make([]int, len(ciphertexts))
	for i, c := range ciphertexts {
		if messages[i], err = secret.Decrypt(c); err != nil {
			return nil, p, err
		}
	}
	return messages, secret.Params(), nil
}
