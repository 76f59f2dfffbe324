;! run x=5 -> r=0
.input x
.data best = -0x80000000
        LOAD x
        SUB best ;! warning W009 `JLT x, label`
        JMPN less
        LOAD x
        STORE best
        SUB best
        JMPN less
less:   LOAD best
        SUB best
        HALT
