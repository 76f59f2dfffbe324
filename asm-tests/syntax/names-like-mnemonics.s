;! run sub=5 load=2 -> add=3
.input sub, load
.output add
        LOAD sub
        SUB load
        STORE add
        JMP halt
halt:   halt
