;! fixable
;! run a=0 -> y=0
;! run a=3 -> y=3
.input a
.output y
        LDA a ;! error E007 `LOAD`
        BRZ done ;! error E007 `JMPZ`
        STA y ;! error E007 `STORE`
        BRA done ;! error E007 `JMP`
done:   HLT ;! error E007 `HALT`
