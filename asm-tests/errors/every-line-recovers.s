.data x, v[2
;! error E004 @every-line-recovers.s:1 `]`
LOAD (x ;! error E004 `)`
ADD #1 + ;! error E004 a number or a name
) ;! error E004 a label, an instruction or a directive
top: SUB x x ;! error E004 found `x`
MUL @ ;! error E002 `@`
LOAD v[#1] ;! error E004 remove the `#`
JMPZ top
STORE unknown ;! error E010 `unknown`
HALT
