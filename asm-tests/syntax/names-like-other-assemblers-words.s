;! run word=1 dat=2 -> stop=3
.input word, dat
.output stop
.macro lda x
        LOAD x
.endm
        lda word
        ADD dat
        STORE stop
        JMP end
end:    HALT
