; The operands of GATES.
.input  x[2]
.data   words[2], short[1], bytes[2]: u8, cell
.data   good[]: u8 = "1 3; 2 1 1; 1 1; 2 1 0 1 2 AND"
.data   bad[]: u8 = "1 3; 2 1 1; 1 1; 2 1 0 1 2 NAND"
.data   wide[]: u8 = "0 33; 1 33; 1 1"
        GATES bad, words, words   ;! error E033 line 4 of the circuit `bad` ... no gate `NAND`
        GATES wide, words, words  ;! error E033 33 bits, and a word only 32
        GATES good, short, words  ;! error E013 a word for each ... .data short[2]
        GATES good, words, bytes  ;! error E013 no type
        GATES good, x, words      ;! error E013 cannot take `x`
        GATES good, words, cell   ;! error E013 cannot take `cell`
        GATES #0, words, words    ;! error E013 an array
        HALT
