.width 8
.for i, 0, 20
        LOAD #i * 16 ;! error E017 256 does not fit in 8 bits when i = 16
  .for j, 0, 4
        LOAD #1 / (i - j - 2) ;! error E018 divides by zero when i = 2, j = 0
  .endfor
  .for j, 0, 4, i - 3 ;! error E032 step 0 when i = 3
  .endfor
.endfor
.for i, 0, 1 << 63 ;! error E017 64 bits
.endfor
HALT
