; The product of two numbers of 256 bits, whose lowest limbs come first.
.width  64
.input  a[8]: u32, b[8]: u32
.output p[16]: u32
.data   carry

.for i, 0, 8
        LOAD #0
        STORE carry
  .for j, 0, 8
        LOAD a[i]
        MUL b[j]
        ADD p[i + j]
        ADD carry
        STORE p[i + j]
        SHR #32
        STORE carry
  .endfor
        STORE p[i + 8]
.endfor
        HALT
