;! fixable
;! run a=3 -> y=3
.input a
.output y
        LOAD a
        jz done ;! error E007 `JMPZ`
        STO y ;! error E007 `STORE`
done:   STOP ;! error E007 `HALT`
