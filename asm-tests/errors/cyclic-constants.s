.const A = B + 1 ;! related
.const B = A * 2 ;! error E019 `A` is defined in terms of itself
.const C = C ;! error E019 `C`
LOAD #A
HALT
