; A faulty constant is reported once, used or not.
.const A = 1 / 0 ;! error E018 divides by zero
.const B = 1 % (2 - 2) ;! error E018 divides by zero
.const C = 1 << 127 ;! error E018 overflows
.const D = 1 << 1000 ;! error E018 overflows
.const E = (1 << 126) * 2 ;! error E018 overflows
.const F = 1 >> -1 ;! error E018 negative count
LOAD #A + 1
ADD #A
HALT
