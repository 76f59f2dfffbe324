;! run i=3 -> r=4
.input i
.const FOUR = 4
.data v[4] =
{
    1, 2,   ; a comment

    3,
    FOUR
}, w[2] = {0,}, empty[1] = {}
LOAD v[i]
ADD w[1]
ADD empty[0]
HALT
