; Heapsort. It compares by subtracting, so the words are from -2^30 to 2^30 - 1.
.include "loops.inc"
.const  N = 64, LEVELS = 6
.input  v[N]
.output s[N]
.data   i, size = N, root, child, level, t

; Lets s[root] sink until s[0] to s[size - 1] are a heap there.
.macro sift_down
        LOAD #0
        STORE level
sink:   LOAD root
        MUL #2
        ADD #1
        STORE child
        SUB size
        JMPN inside
        JMP done
inside: ADD #1
        JMPZ chosen     ; it has no right child
        LOAD s[child]
        SUB s[child + 1]
        JMPN right
        JMP chosen
right:  LOAD child
        ADD #1
        STORE child
chosen: LOAD s[root]
        SUB s[child]
        JMPN swap
        JMP done
swap:   LOAD s[root]
        STORE t
        LOAD s[child]
        STORE s[root]
        LOAD t
        STORE s[child]
        LOAD child
        STORE root
        next level, LEVELS, sink
done:
.endm

copy:   LOAD v[i]
        STORE s[i]
        next i, N, copy

build:  LOAD #N / 2 - 1
        SUB i
        STORE root
        sift_down
        next i, N / 2, build

take:   LOAD size
        SUB #1
        STORE size
        LOAD s[size]
        STORE t
        LOAD s[0]
        STORE s[size]
        LOAD t
        STORE s[0]
        LOAD #0
        STORE root
        sift_down
        next i, N - 1, take
        HALT
