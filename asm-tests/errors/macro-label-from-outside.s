.macro wait
inside: LOAD #1 ;! related
.endm
wait
JMP inside ;! error E010 `inside`
