; Finds the nearest of many templates to a sample of 128 signed bytes, such as the embedding of a
; face or a voice. templates.py made the 100 templates here, and makes any other number.
;
; $ vramrun examples/match/match.s --input examples/match/sample.bin
; nearest = 61
; distance = 97617

.const  BYTES = 128
.input  sample[BYTES]: i8
.output nearest: u16    ; of equally near templates, the first
.output distance: u24   ; the sum of the squared differences
.data   templates[][BYTES]: i8 = file("templates.bin")
.data   sum, least = 0x7FFFFFFF, closer

; (x - t)^2 is x^2 + (t - 2x) t. The first part is the same for all templates, so it can wait. The
; rest only multiplies the sample by constants, which is free.
.for n, 0, len(templates)
        LOAD #0
        STORE sum
  .for i, 0, BYTES
        LOAD sample[i]
        MUL #-2
        ADD templates[n][i]
        MUL templates[n][i]
        ADD sum
        STORE sum
  .endfor
        SLT least
        STORE closer
        SEL sum, least
        STORE least
        LOAD closer
        SEL #n, nearest
        STORE nearest
.endfor
.for i, 0, BYTES
        LOAD sample[i]
        MUL sample[i]
        ADD least
        STORE least
.endfor
        STORE distance
        HALT
