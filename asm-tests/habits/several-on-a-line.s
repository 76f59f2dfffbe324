;! fixable
;! run -> r=7
again   LDA count # down to 0 ;! error E008 `again:` ;! error E007 `LOAD` ;! error E007 `#`
        BRZ done ;! error E007 `JMPZ`
3       SUB =1 # one less ;! error E007 number ;! error E007 `SUB #1` ;! error E007 comment
        STO count ;! error E007 `STORE`
5: back BRA again ;! error E007 number ;! error E008 `back:` ;! error E007 `JMP`
done    LOADI 2 # two ;! error E008 `done:` ;! error E007 `LOAD #2` ;! error E007 comment
        ADD five
        HLT # bye ;! error E007 `HALT` ;! error E007 comment
count   DAT 3 # laps ;! error E007 `.data count = 3` ;! error E007 comment
five:   WORD 5 # it's five ;! error E007 `.data five = 5` ;! error E007 comment
