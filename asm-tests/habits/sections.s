.data ;! error E007 does not start a section
x:      .word 5 ;! error E007 `.data x = 5`
.text ;! error E006 no sections
try-again: LOAD x ;! error E007 `try_again`
        HALT
