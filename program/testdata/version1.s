; Every form of version 1 of the language, for p = 4. Never change this file.
.input  a, b
.input  c
.output square, sum, c

.const  one = 1
.lut    sq = 0, 1, 0, 1
.lut    same = 0, 1, 2, 0x3

muladd  t, 2, a, b              ; 2a + b
pbs     square, t, sq
ks      square, square          ; (2a + b)² mod 4
muladd  u, +1, a, b
pbs     u, u, same, key=1, extract=16 ; one entry further: a + b + 1
muladd  u, -1, one, u
ks      sum, u, key=1           ; a + b
muladd  c, 1, one, c            ; c + 1
