.data x, n
.macro uses_it
        LOAD #i ;! error E010 `i`
.endm
        JMP inside ;! error E031 `inside` is inside a `.for`
.for i, 0, 4
        .const NEXT = i + 1
inside: LOAD i ;! error E012 `#i`
        STORE i ;! error E013 only its loop changes a counter
        .data v[i + 1] ;! error E013 changes from lap to lap
        uses_it
  .for i, 0, 2 ;! error E011 `i`
  .endfor
.endfor
.for x, 0, 2 ;! error E011 `x`
        JMPZ inside ;! error E031 `inside`
.endfor
.for k, 0, n ;! error E013 `n` is a cell
.endfor
        LOAD #NEXT ;! error E031 no value outside its loop
        HALT
