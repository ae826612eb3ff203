; inputs: 8, outputs: 5, instructions: 23 (8 pbs, 8 ks, 7 muladd)
; worst failure probability: 2^-114.7, in the pbs of line 21
.input n69     ; a[0]
.input n78     ; a[1]
.input n87     ; a[2]
.input n96     ; a[3]
.input n105    ; b[0]
.input n114    ; b[1]
.input n123    ; b[2]
.input n132    ; b[3]
.output n949   ; sum[0]
.output n1115  ; sum[1]
.output n1281  ; sum[2]
.output n1290  ; sum[3]
.output n1299  ; sum[4]
.lut t150 = 0, 1, 0, 0
.lut t343 = 0, 0, 1, 0
.lut t563 = 0, 1, 0, 1
.lut t756 = 0, 0, 1, 1

muladd n141, 1, n105, n69      ; 0: line 13, sigma 1.32e-09
pbs w278, n141, t150           ; 1: line 14, sigma 3.16e-06, failure 2^-114.7
pbs w471, n141, t343           ; 2: line 15, sigma 3.16e-06, failure 2^-114.7
muladd n536, 1, n114, n78      ; 3: line 18, sigma 1.32e-09
ks n545, w471                  ; 4: line 19, sigma 3.53e-06
muladd n554, 1, n545, n536     ; 5: line 20, sigma 3.53e-06
pbs w691, n554, t563           ; 6: line 21, sigma 3.16e-06, failure 2^-114.7
pbs w884, n554, t756           ; 7: line 22, sigma 3.16e-06, failure 2^-114.7
ks n949, w278                  ; 8: line 23, sigma 3.53e-06
muladd n958, 1, n123, n87      ; 9: line 26, sigma 1.32e-09
ks n967, w884                  ; 10: line 27, sigma 3.53e-06
muladd n976, 1, n967, n958     ; 11: line 28, sigma 3.53e-06
pbs w985, n976, t563           ; 12: line 29, sigma 3.16e-06, failure 2^-114.7
pbs w1050, n976, t756          ; 13: line 30, sigma 3.16e-06, failure 2^-114.7
ks n1115, w691                 ; 14: line 31, sigma 3.53e-06
muladd n1124, 1, n132, n96     ; 15: line 34, sigma 1.32e-09
ks n1133, w1050                ; 16: line 35, sigma 3.53e-06
muladd n1142, 1, n1133, n1124  ; 17: line 36, sigma 3.53e-06
pbs w1151, n1142, t563         ; 18: line 37, sigma 3.16e-06, failure 2^-114.7
pbs w1216, n1142, t756         ; 19: line 38, sigma 3.16e-06, failure 2^-114.7
ks n1281, w985                 ; 20: line 39, sigma 3.53e-06
ks n1290, w1151                ; 21: line 40, sigma 3.53e-06
ks n1299, w1216                ; 22: line 41, sigma 3.53e-06
