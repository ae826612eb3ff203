; Module adder4, compiled by toroid for the parameter set toy.
; Each ciphertext holds one bit. Ports come in order, least significant bit first.

.input  a[0], a[1], a[2], a[3]
.input  b[0], b[1], b[2], b[3]
.output sum[0], sum[1], sum[2], sum[3], sum[4]
.lut    lut_001 = 0, 0, 1, 0
.lut    lut_0011 = 0, 0, 1, 1
.lut    lut_010 = 0, 1, 0, 0
.lut    lut_0101 = 0, 1, 0, 1

; level 1
muladd  s1, 1, b[0], a[0]
pbs     g1, s1, lut_010
pbs     g2, s1, lut_001

; level 2
muladd  s2, 1, b[1], a[1]
ks      k1, g2
muladd  s3, 1, k1, s2
pbs     g3, s3, lut_0101
pbs     g4, s3, lut_0011
ks      sum[0], g1

; level 3
muladd  s4, 1, b[2], a[2]
ks      k2, g4
muladd  s5, 1, k2, s4
pbs     g5, s5, lut_0101
pbs     g6, s5, lut_0011
ks      sum[1], g3

; level 4
muladd  s6, 1, b[3], a[3]
ks      k3, g6
muladd  s7, 1, k3, s6
pbs     g7, s7, lut_0101
pbs     g8, s7, lut_0011
ks      sum[2], g5
ks      sum[3], g7
ks      sum[4], g8
