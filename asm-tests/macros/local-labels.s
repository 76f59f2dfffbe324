;! run a=-3 b=4 -> r=7
;! run a=3 b=-4 -> r=7
.input a, b
.data t
.macro magnitude x
        LOAD x
        JMPN flip
        JMP done
flip:   MUL #-1
done:
.endm
        magnitude a
        STORE t
        magnitude b
        ADD t
        JMP done
done:   HALT
