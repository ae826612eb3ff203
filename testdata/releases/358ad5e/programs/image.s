.input  a, b
.output x, y, z
.const  one = 1
.lut    not = 1, 0
pbs     u, a, not
ks      x, u            ; not a
pbs     v, b, not
muladd  v, 1, one, v
ks      y, v            ; (not b) + 1
muladd  z, 2, b, b      ; 3b, modulo 4
