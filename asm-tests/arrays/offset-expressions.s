;! run i=0 -> r=4321
.const N = 4
.input i
.data v[N] = {1, 20, 300, 4000}
LOAD v[i + N - 1]
ADD v[2 + i]
ADD v[(i - 1) + N / 2]
ADD v[N - N]
HALT
