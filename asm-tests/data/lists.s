;! run -> r=3457003
.data nested[2][2][2] = {
        {{1}, {2, 3}},
        {{4, 5}},
}
.data flat[][2] = {5, 6, 7}, same[3] = fill(3), fill = 10
.macro digit x
        MUL fill
        ADD x
.endm
LOAD nested[0][1][1]
digit nested[1][0][0]
digit nested[1][0][1]
digit flat[1][0]
digit flat[1][1]
digit nested[0][0][1]
digit same[2]
HALT
